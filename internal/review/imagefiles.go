package review

import (
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/study/onset"
)

// MapOutputs returns the map on screen as files for other programs.
func (st *State) MapOutputs() ([]atomicfile.Output, error) {
	inVolume, onSurface := st.Image(true), st.Image(false)
	volume, err := inVolume.Current()
	if err != nil {
		return nil, err
	}
	surface, err := onSurface.Current()
	if onSurface.Pending {
		return nil, err
	}
	return onset.MapOutputs(volume, surface, st.Settings.Alpha), nil
}
