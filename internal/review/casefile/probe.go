package casefile

// ProbeView is the simulated source that asks whether a place would be seen.
type ProbeView struct{}
