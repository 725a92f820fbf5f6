"""The steps that Snakemake runs. They import the library, which never imports them."""
