package casefile

// Depth is the comparison of depth contacts with the surface.
type Depth struct{}

// DepthView is the Depth & surface tab.
type DepthView struct{}
