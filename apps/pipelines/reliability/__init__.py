"""The study of a run's probabilities of leak and burst, by feature, kilometre and year."""
