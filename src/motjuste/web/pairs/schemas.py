"""The shapes of the requests and answers about pairs of languages."""

from pydantic import BaseModel, ConfigDict, Field

from motjuste.web.pairs.installations import Installation


class Pairs(BaseModel):
    first: str = Field(description="The pair for requests that name none.")
    is_named: bool = Field(description="Whether the command line named that pair or its model.")
    ready: list[str] = Field(description="The pairs that have a model or a dictionary.")
    can_install: bool = Field(description="Dictionaries are fetched only on loopback.")
    run: str = Field(description="It differs each time that the workbench is started.")
    given: str | None = Field(description="The name of the file that the command line named.")


class PairState(BaseModel):
    has_data: bool = Field(description="Whether it has a model or a dictionary.")
    can_open: bool = Field(description="The encoder alone may be enough for this.")
    can_improve: bool = Field(description="Whether there may be dictionaries to get for it.")
    can_add_encoder: bool = Field(description="Whether only the encoder is left to download.")
    installation: Installation | None


class Offer(BaseModel):
    publisher: str
    languages: tuple[str, str]
    size: str | None = Field(description="Null if the system has it, and nothing is downloaded.")
    licence: str
    credit: str


class Offers(BaseModel):
    dictionaries: list[Offer]
    has_encoder: bool = Field(description="Whether the encoder can be downloaded too.")
    notes: list[str]


class Order(BaseModel):
    model_config = ConfigDict(extra="forbid")

    encoder: bool = Field(False, description="Whether to download the encoder too.")
    only_encoder: bool = Field(False, description="Whether to download the encoder and no more.")


class Language(BaseModel):
    language: str | None
