"""The metal-loss study of a run. `basis_form`, `basis` and `defects` serve every study of a run's defects."""
