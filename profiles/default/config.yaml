# Applies to every run, on a cluster too.
rerun-incomplete: true
show-failed-logs: true
# The default solver can pause for seconds between jobs that take less.
scheduler: greedy
