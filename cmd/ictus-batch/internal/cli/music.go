package cli

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

// simultaneous takes the topographies as samples in time, and returns a row for each
// source that recursive MUSIC finds in them.
func (t *localizeTask) simultaneous(c console, l *sources.Localizer, a *imaging.Anatomy, samples *topographies) ([][]string, error) {
	if len(samples.values) < t.dipoles {
		return nil, fmt.Errorf("--dipoles %d needs at least as many columns of samples, and there are %d", t.dipoles, len(samples.values))
	}
	data := mat.NewDense(len(l.Used), len(samples.values), nil)
	for k, topography := range samples.values {
		data.SetCol(k, l.Volts(topography))
	}
	_, dipoles, err := l.MUSIC(data, t.dipoles)
	if err != nil {
		return nil, err
	}
	rows := make([][]string, len(dipoles))
	for i, d := range dipoles {
		name := fmt.Sprint("source", i+1)
		rows[i] = append([]string{name}, t.describe(c, name, l, a, &sources.Finding{Dipole: d})...)
	}
	return rows, nil
}
