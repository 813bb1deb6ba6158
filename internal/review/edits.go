package review

import (
	"errors"
	"slices"
	"strings"

	"ictus/internal/casefile"
)

// Configure changes the analyses' settings.
func (s *Session) Configure(name string, change func(*casefile.Settings)) error {
	return s.edit(name, func(st *State) error {
		change(&st.Settings)
		return st.Settings.Check()
	})
}

func (s *Session) changeRecording(name string, id int, change func(r *casefile.Recording) error) error {
	return s.edit(name, func(st *State) error {
		i := recordingIndex(st.Recordings, id)
		if i < 0 {
			return errors.New("that recording is no longer in the case")
		}
		st.Recordings = slices.Clone(st.Recordings)
		return change(&st.Recordings[i])
	})
}

// SetMains sets the mains frequency of the recording on screen, in Hz.
func (s *Session) SetMains(hz float64) error {
	return s.changeRecording("change mains frequency", s.State().View.Recording, func(r *casefile.Recording) error {
		r.Mains = hz
		return nil
	})
}

// SetVideo ties a video to the recording on screen. An empty path removes it.
func (s *Session) SetVideo(video casefile.Video) error {
	return s.changeRecording("change video", s.State().View.Recording, func(r *casefile.Recording) error {
		r.Video = video
		return nil
	})
}

// Propose ticks a row of the summary as part of the onset zone, or unticks it.
func (s *Session) Propose(place string, on bool) error {
	return s.edit("change onset zone", func(st *State) error {
		zone := slices.DeleteFunc(slices.Clone(st.Conclusion.Zone), func(name string) bool { return name == place })
		if on {
			zone = append(zone, place)
		}
		st.Conclusion.Zone = append([]string(nil), zone...)
		return nil
	})
}

// Conclude replaces the conclusion.
func (s *Session) Conclude(c casefile.Conclusion) error {
	return s.edit("write conclusion", func(st *State) error {
		st.Conclusion = casefile.Conclusion{Zone: c.Zone, Text: strings.TrimSpace(c.Text)}
		return nil
	})
}
