"""Time transformers on PyTorch for encoder_speed.py, in a Python that need not have motjuste.

It reads the task as JSON, and prints the seconds of its quickest run. It makes what
`Encoder.encode` makes: for each layer, the mean of each word's pieces and of each sentence's.
"""

import argparse
import json
import sys
import time

import torch
import transformers

BATCH_SIZES = (16, 64)  # sentences


def encode(model, tokenizer, sentences, layers, batch_size):
    cut = tokenizer(sentences, is_split_into_words=True)
    order = sorted(range(len(sentences)), key=lambda n: len(cut["input_ids"][n]))
    vectors = []
    for start in range(0, len(order), batch_size):
        batch = order[start : start + batch_size]
        given = tokenizer.pad(
            {"input_ids": [cut["input_ids"][n] for n in batch]}, return_tensors="pt"
        )
        hidden = model(**given, output_hidden_states=True).hidden_states
        for n, padded in zip(batch, torch.cat([hidden[n] for n in layers], dim=2), strict=True):
            states, owners = padded[: len(cut["input_ids"][n])], torch.tensor(cut.word_ids(n)[1:-1])
            sums = torch.zeros(len(sentences[n]), states.shape[1]).index_add(
                0, owners, states[1:-1]
            )
            sizes = torch.bincount(owners, minlength=len(sums)).clamp(min=1)
            vectors.append((sums / sizes[:, None], states.mean(dim=0)))
    return vectors


def main():
    argparse.ArgumentParser(description=__doc__).parse_args()
    task = json.load(sys.stdin)
    torch.set_num_threads(task["threads"])
    path = f"{task['folder']}/tokenizer.json"
    tokenizer = transformers.PreTrainedTokenizerFast(tokenizer_file=path, pad_token="<pad>")
    # Like ours, it runs no layer beyond the last one that is needed.
    model = transformers.AutoModel.from_pretrained(
        task["folder"], num_hidden_layers=max(task["layers"]), add_pooling_layer=False
    ).eval()
    times = []
    with torch.inference_mode():
        encode(model, tokenizer, task["sentences"][:8], task["layers"], 8)
        for batch_size in BATCH_SIZES * task["runs"]:
            began = time.perf_counter()
            encode(model, tokenizer, task["sentences"], task["layers"], batch_size)
            times.append(time.perf_counter() - began)
    print(min(times))


if __name__ == "__main__":
    main()
