"""The nouns that the stages hand on."""
