"""Words: translatable sentences, and comparing text whatever its case and accents."""
