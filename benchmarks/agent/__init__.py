"""What the agent costs beside JaCoCo and JFR, and how good its sampled profiles are."""
