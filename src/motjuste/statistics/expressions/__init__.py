"""Learn expressions from aligned text: runs of words that are not translated word by word.

Each source word has a *rendering* in each sentence: the target word that it is linked to, with any
unlinked neighbour that often comes along (*password* → *mot de passe*), or else nothing.

1. `proposals.py` looks for runs in which a word is rendered as it seldom is elsewhere: *terre* is
   left out, or becomes *potato*, only after *pomme de*.
2. `finder.py` finds those runs again, now inflected and with gaps.
3. `learning.py` reads each occurrence's translation off the links, or notes that its words were
   translated as usual. It keeps the runs that have a steady translation of their own.

The idea of comparing translations inside and outside a run is Melamed's (1997).
"""
