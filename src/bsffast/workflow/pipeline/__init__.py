"""What the Snakemake workflow runs. Internal: its interface is the config file."""
