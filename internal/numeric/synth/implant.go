package synth

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
)

// Rate is the sampling rate of every simulation, in Hz.
const Rate = 512

// Implant is all that records.
type Implant struct {
	Channels []eeg.Channel
	// Contacts holds those inside the skull.
	Contacts []anatomy.Contact
	// Field returns the µV that dipoles put on each channel.
	Field func([]Dipole) []float64
}

// Add appends a channel, and fills in its label, rate and unit.
func (implant *Implant) Add(c eeg.Channel) {
	c.Label, c.Rate, c.Unit = string(c.Type)+" "+c.Name, Rate, eeg.Microvolts
	implant.Channels = append(implant.Channels, c)
}

// NearestContact returns the distance in mm from p to the nearest contact inside the skull.
func (implant *Implant) NearestContact(p r3.Vec) float64 {
	nearest := math.Inf(1)
	for _, c := range implant.Contacts {
		if d := r3.Norm2(r3.Sub(c.Position, p)); d < nearest {
			nearest = d
		}
	}
	return math.Sqrt(nearest)
}

// Header describes a recording of the channels, whose first annotation says that it is simulated.
func (implant *Implant) Header(start time.Time, seconds int, notes ...eeg.Annotation) *eeg.Header {
	return &eeg.Header{
		Format: "Simulated", Start: start, Channels: slices.Clone(implant.Channels), Segments: []eeg.Span{{To: float64(seconds)}},
		Annotations: append([]eeg.Annotation{{Text: "Simulated recording"}}, notes...),
	}
}
