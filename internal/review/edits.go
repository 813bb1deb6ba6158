package review

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"ictus/analysis/eeg"
	"ictus/internal/review/casefile"
)

// Configure changes the analyses' settings.
func (s *Session) Configure(name string, change func(*casefile.Settings)) error {
	return s.edit(name, func(st *State) error {
		change(&st.Settings)
		return st.Settings.Check()
	})
}

// SetMontage changes the montage of the traces and the analyses. It is allowed
// in a read-only case, which could not be read otherwise.
func (s *Session) SetMontage(montage eeg.Montage) error {
	if s.ReadOnly == nil {
		return s.Configure("change montage", func(set *casefile.Settings) { set.Montage = montage })
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	next := *s.State()
	next.Settings.Montage = montage
	next.index = s.newIndex(next.Content, next.index)
	s.publish(&next)
	return nil
}

// SetLabel changes what the case is called on screen and on figures.
func (s *Session) SetLabel(label string) error {
	return s.edit("rename case", func(st *State) error {
		if st.Label = strings.TrimSpace(label); st.Label == "" {
			return errors.New("a case needs a label")
		}
		return nil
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

// SetBad marks recorded channels bad, or good, in the recording on screen.
func (s *Session) SetBad(channels []string, bad bool) error {
	return s.changeRecording("change bad channels", s.State().View.Recording, func(r *casefile.Recording) error {
		r.Bad = slices.DeleteFunc(slices.Clone(r.Bad), func(name string) bool { return slices.Contains(channels, name) })
		if bad {
			r.Bad = append(r.Bad, channels...)
		}
		slices.Sort(r.Bad)
		r.Bad = slices.Compact(r.Bad)
		return nil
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

// EditChannels retypes or regroups recorded channels, in every recording.
func (s *Session) EditChannels(edits map[string]casefile.ChannelEdit) error {
	return s.edit("change channels", func(st *State) error {
		for name, e := range edits {
			if !e.Type.Intracranial() {
				e = casefile.ChannelEdit{Type: e.Type}
			} else if e.Electrode == "" {
				return errors.New("a depth or subdural contact needs the name of its electrode")
			}
			st.Channels = casefile.With(st.Channels, e, name)
		}
		return nil
	})
}

// AddRecording adds a file to the case and shows it.
func (s *Session) AddRecording(ctx context.Context, path string) error {
	f, err := OpenFile(path)
	if err != nil {
		return err
	}
	entry, err := f.Entry(ctx)
	if err != nil {
		return errors.Join(err, f.Close())
	}
	s.adopt(f)
	return s.edit("add recording", func(st *State) error {
		if slices.ContainsFunc(st.Recordings, func(r casefile.Recording) bool { return SameFile(r.Path, f.Path) }) {
			return fmt.Errorf("%s is already in this case", filepath.Base(path))
		}
		entry.ID = st.NewID()
		st.Recordings = append(slices.Clip(st.Recordings), entry)
		st.View.Recording, st.View.Traces.Start, st.View.HasCursor = entry.ID, 0, false
		return nil
	})
}

// adopt keeps an open file for the session, unless it has that one already.
func (s *Session) adopt(f *File) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.files[f.Path].file != nil {
		_ = f.Close() // it was only read
		return
	}
	s.files[f.Path] = opening{file: f}
}

// Relocate points the case at a recording that was moved. Other missing
// recordings are looked for in the same folder.
func (s *Session) Relocate(id int, path string) error {
	f, err := OpenFile(path)
	if err != nil {
		return err
	}
	s.adopt(f)
	return s.edit("locate recording", func(st *State) error {
		st.Recordings = slices.Clone(st.Recordings)
		for i, r := range st.Recordings {
			if r.ID == id {
				r.Path = f.Path
			} else if st.failures[r.ID] != nil {
				r.Path = filepath.Join(filepath.Dir(f.Path), filepath.Base(r.Path))
			}
			if _, err := s.file(r); err == nil {
				st.Recordings[i] = r
			} else if r.ID == id {
				return fmt.Errorf("cannot use %s: %w", filepath.Base(path), err)
			}
		}
		st.index = s.newIndex(st.Content, st.index) // a file may be back at its old path
		return nil
	})
}

// RemoveRecording takes a recording and its marks out of the case. The file is
// left alone.
func (s *Session) RemoveRecording(id int) error {
	return s.edit("remove recording", func(st *State) error {
		if len(st.Recordings) == 1 {
			return errors.New("a case needs at least one recording")
		}
		st.Recordings = slices.DeleteFunc(slices.Clone(st.Recordings), func(r casefile.Recording) bool { return r.ID == id })
		st.Seizures = slices.DeleteFunc(slices.Clone(st.Seizures), func(z casefile.Seizure) bool { return z.Recording == id })
		st.deleteMarks(func(m casefile.Mark) bool { return m.Recording == id })
		st.deleteDecompositions(func(d casefile.Decomposition) bool { return d.Recording == id })
		return nil
	})
}
