package casefile

// DepthStudy is the comparison of depth contacts with the surface.
type DepthStudy struct{}

// DepthView is the Depth & surface tab.
type DepthView struct{}
