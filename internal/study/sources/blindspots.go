package sources

// BlindSpots is the error, in mm, to expect of a dipole at each source.
type BlindSpots struct {
	Localizer *Localizer
	ErrorMM   []float32
}
