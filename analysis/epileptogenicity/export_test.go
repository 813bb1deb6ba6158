package epileptogenicity

// NominalThreshold is the threshold for stationary noise, before the allowance for drift.
func (im *Image) NominalThreshold(latency int, alpha float64) float64 {
	return im.family(latency).threshold(alpha)
}

// Overlap is the derived correlation of windows one and two steps apart.
func (n Noise) Overlap() [2]float64 { return n.overlap }
