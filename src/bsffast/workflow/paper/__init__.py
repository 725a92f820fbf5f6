"""The steps of the workflow that write the data of the paper's figures and judge its claims."""
