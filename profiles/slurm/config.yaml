# snakemake --profile profiles/slurm
# Add your account and partition here, or pass
#   --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 50
local-cores: 2
retries: 2 # each attempt asks for more memory and time
latency-wait: 60
# default-resources:
#   slurm_account: NAME
#   slurm_partition: NAME
