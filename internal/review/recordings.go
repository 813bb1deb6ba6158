package review

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"ictus/analysis/eeg"
	"ictus/formats/bids"
	"ictus/internal/casefile"
	"ictus/internal/electrodes/channelcheck"
	"ictus/internal/engine"
	"ictus/internal/phrase"
	"ictus/internal/signals"
)

// pendingRecording is a recording on its way into a case, with what its side files say.
type pendingRecording struct {
	file     *signals.File
	entry    casefile.Recording
	sidecars Sidecars
	events   []eeg.Event
	signal   *channelcheck.Signal
}

func readPending(ctx context.Context, f *signals.File, run bids.Run) (pendingRecording, error) {
	a := pendingRecording{file: f, sidecars: ReadSidecars(f, run)}
	a.events = a.sidecars.readEvents(f.Header(), run.Events, f.Path+".mrk")
	var err error
	a.signal, err = signals.SampleSignal(ctx, f)
	if err != nil {
		return a, err
	}
	a.entry, err = f.Entry(ctx)
	if a.sidecars.Mains > 0 {
		a.entry.Mains = a.sidecars.Mains
	}
	a.entry.Bad = a.sidecars.Bad
	if run.Label != casefile.Stem(f.Path) {
		a.entry.Label = run.Label
	}
	return a, err
}

// enter adds the recording, and returns what the user should know about it. Earlier has
// the types that the labels of the case's other recordings suggest, and gets its own.
func (a pendingRecording) enter(c *casefile.Content, earlier map[string]eeg.Type) []string {
	var disputed []string
	known := maps.Clone(earlier)
	for _, channel := range a.file.Header().Channels {
		name, declared := channel.Name, a.sidecars.types[channel.Name]
		if e, ok := a.sidecars.Edits[name]; ok && c.Channels[name].Type == "" && cmp.Or(earlier[name], declared) == declared {
			e.Name = c.Channels[name].Name
			c.Channels = casefile.With(c.Channels, e, name)
		}
		// A shape that was worked out, as of a grid that was declared SEEG, is no dispute.
		shaped := c.Channels[name].Shaped && declared.Intracranial() && c.Channels[name].Type.Intracranial()
		if held := cmp.Or(c.Channels[name].Type, channel.Type); declared != "" && declared != held && !shaped {
			disputed = append(disputed, name)
			if held.Brain() && !declared.Brain() && !slices.Contains(a.entry.Bad, name) {
				a.entry.Bad = append(a.entry.Bad, name)
			}
		}
		earlier[name] = cmp.Or(earlier[name], channel.Type)
	}
	slices.Sort(a.entry.Bad)
	a.entry.ID = c.NewID()
	c.Recordings = append(slices.Clip(c.Recordings), a.entry)
	_, notes := importEvents(c, a.entry.ID, a.file.Header(), a.events)
	notes = append(notes, signals.CheckNewRecording(c, a.file, a.signal, a.sidecars.types, known)...)
	if disputed != nil {
		notes = append(notes, fmt.Sprintf("The table of %s gives %s another type than the case has, which is kept. "+
			"Any that it says are not of the brain are marked bad in that recording.", a.entry.Name(), phrase.List(disputed)))
	}
	return append(a.sidecars.Notes, notes...)
}

// Enter adds a recording to a case that is being made, and returns what the user
// should know about it. The first one sets gains that suit its first page.
func Enter(ctx context.Context, c *casefile.Case, f *signals.File, run bids.Run) (notes []string, err error) {
	return enterAfter(ctx, c, f, run, map[string]eeg.Type{})
}

func enterAfter(ctx context.Context, c *casefile.Case, f *signals.File, run bids.Run, earlier map[string]eeg.Type) (notes []string, err error) {
	a, err := readPending(ctx, f, run)
	if err != nil {
		return nil, err
	}
	notes = a.enter(&c.Content, earlier)
	if len(c.Recordings) > 1 {
		return notes, nil
	}
	montaged, err := signals.NewMontaged(f, a.entry, c.Channels, c.Settings.Montage)
	if err != nil {
		return nil, err
	}
	c.View.Traces.Gains, err = montaged.FitGains(ctx, c.View.Traces.Page())
	return notes, err
}

// AddRecording adds a file to the case and shows it. It returns what the user should
// know about it.
func (s *Session) AddRecording(ctx context.Context, path string) (notes []string, err error) {
	f, err := signals.OpenFile(path)
	if err != nil {
		return nil, err
	}
	a, err := readPending(ctx, f, bids.SideFiles(f.Path))
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	s.adopt(f)
	err = s.edit("add recording", func(st *State) error {
		earlier := map[string]eeg.Type{}
		for _, r := range st.Recordings {
			if montaged := st.montaged[r.ID]; montaged != nil {
				for _, c := range montaged.Header().Channels {
					earlier[c.Name] = cmp.Or(earlier[c.Name], c.Type)
				}
			}
			if slices.ContainsFunc(r.Paths(), func(own string) bool { return signals.SameFile(own, f.Path) }) {
				return fmt.Errorf("%s is already in this case", filepath.Base(path))
			}
		}
		notes = a.enter(&st.Content, earlier)
		st.View.Recording, st.View.Traces.Start, st.View.HasCursor = st.Recordings[len(st.Recordings)-1].ID, 0, false
		return nil
	})
	return notes, err
}

// RecordingsIn lists a folder's recordings by name, each set of files once.
func RecordingsIn(ctx context.Context, dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("cannot read the folder: %w", err)
	}
	var paths []string
	for i, entry := range entries {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		engine.Progress(ctx)(float64(i) / float64(len(entries)))
		if f, err := signals.OpenFile(filepath.Join(dir, entry.Name())); err == nil {
			_ = f.Close()
			if !slices.Contains(paths, f.Path) {
				paths = append(paths, f.Path)
			}
		}
	}
	if paths == nil {
		return nil, fmt.Errorf("%s holds no recording that Ictus reads", dir)
	}
	return paths, nil
}

// adopt keeps an open file for the session, unless it has that one already, as it now is.
func (s *Session) adopt(f *signals.File) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if old := s.files[f.Path].file; old != nil {
		if slices.EqualFunc(old.Watch.Opened, f.Watch.Opened, signals.Untouched) {
			_ = f.Close() // it was only read
			return
		}
		s.retired = append(s.retired, old)
	}
	s.files[f.Path] = opening{file: f}
}

// Relocate points the case at a recording that was moved. Its other files, and other
// missing recordings, are looked for in the same folder.
func (s *Session) Relocate(id int, path string) error { return s.relocate(id, path, false) }

// RelocateAnyway is Relocate for a file that was refused with ErrOtherSignal.
func (s *Session) RelocateAnyway(id int, path string) error { return s.relocate(id, path, true) }

func (s *Session) relocate(id int, path string, anySignal bool) error {
	f, err := signals.OpenFile(path)
	if err != nil {
		return err
	}
	s.adopt(f)
	beside := func(old string) string { return filepath.Join(filepath.Dir(f.Path), filepath.Base(old)) }
	return s.edit("locate recording", func(st *State) error {
		st.Recordings = slices.Clone(st.Recordings)
		for i, r := range st.Recordings {
			if r.ID != id && st.failures[r.ID] == nil {
				continue
			}
			r.Path, r.Following = beside(r.Path), slices.Clone(r.Following)
			if r.ID == id && r.Following == nil {
				r.Path = f.Path
			}
			for k := range r.Following {
				r.Following[k] = beside(r.Following[k])
			}
			if anySignal && r.ID == id {
				r.Signals = nil
			}
			if s.files[fileKey(r)].file == nil {
				delete(s.files, fileKey(r)) // it may be back at its old path
			}
			if _, err := s.file(r); err == nil {
				st.Recordings[i] = r
			} else if r.ID == id {
				return fmt.Errorf("cannot use %s: %w", filepath.Base(path), err)
			}
		}
		s.finishMigration(&st.Content)
		st.derived = s.derive(st.Content, st.derived)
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

func compareMarks(a, b casefile.Mark) int {
	return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.ID, b.ID))
}
