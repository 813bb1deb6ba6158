package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/formats/bids"
	"ictus/internal/casefile"
	"ictus/internal/review"
)

// selection holds the flags that turn a recording into traces.
type selection struct {
	montage       eeg.Montage
	channels, bad []string
	detectMains   bool
	mains         float64 // Hz
	excluded      []eeg.Span
	// analysed keeps only the good brain traces.
	analysed bool
	// checkPositions, where set, checks the channels by their contacts' positions.
	checkPositions func(*review.Source) (*review.ChannelCheck, error)
}

func (s *selection) define(cmd *cobra.Command, montage eeg.Montage) {
	define(cmd, "montage", "NAME", string(montage), "recorded, bipolar, transverse, average or laplacian", func(text string) (err error) {
		s.montage, err = eeg.ParseMontage(text)
		return err
	})
	define(cmd, "channels", "LIST", "", "the montage's channels or whole electrodes to take, in this order", names(&s.channels))
	define(cmd, "bad", "LIST", "", "recorded channels to mark bad", names(&s.bad))
}

// defineAnalysis adds the flags of the map and the index.
func (s *selection) defineAnalysis(cmd *cobra.Command) {
	s.analysed = true
	s.define(cmd, casefile.DefaultSettings().Montage)
	s.defineMains(cmd)
	s.defineExclude(cmd)
}

func (s *selection) defineMains(cmd *cobra.Command) {
	define(cmd, "mains", "HZ", "auto", "mains frequency, whose harmonics are skipped: auto, 50, 60 or 0", func(text string) error {
		hz, known := map[string]float64{"auto": 0, "0": 0, "50": 50, "60": 60}[text]
		if !known {
			return errors.New("choose auto, 50, 60 or 0")
		}
		s.detectMains, s.mains = text == "auto", hz
		return nil
	})
}

func (s *selection) defineExclude(cmd *cobra.Command) {
	define(cmd, "exclude", "A:B", "", "a bad stretch to leave out; may be repeated", func(text string) error {
		span, err := parseSpan(text)
		s.excluded = append(s.excluded, span)
		return err
	})
}

// openFile opens a recording, with no case, and passes on its warnings.
func openFile(c console, path string) (*review.File, error) {
	f, err := review.OpenFile(path)
	if err == nil {
		c.warn(f.Header().Warnings...)
	}
	return f, err
}

// open returns the selected traces of a recording. The caller closes its File.
func (s *selection) open(ctx context.Context, c console, path string) (*review.Source, error) {
	f, err := openFile(c, path)
	if err != nil {
		return nil, err
	}
	source, err := s.apply(ctx, c, f)
	if err == nil && s.analysed {
		source, err = s.goodBrain(c, source)
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return source, nil
}

func (s *selection) goodBrain(c console, source *review.Source) (*review.Source, error) {
	traces, err := source.Analysed()
	if err != nil {
		return nil, err
	}
	kept := source.Only(traces)
	left := slices.DeleteFunc(review.Names(source.Traces), func(name string) bool {
		_, ok := kept.Trace(name)
		return ok
	})
	if len(s.channels) > 0 && len(left) > 0 {
		c.warn("These channels are left out, being bad or not of the brain: " + review.List(left) + ".")
	}
	stranded := slices.DeleteFunc(source.Absent(traces), func(name string) bool { return slices.Contains(source.Unpaired, name) })
	if len(s.channels) == 0 && len(stranded) > 0 {
		c.warn("These contacts are left out, since their neighbours are bad: " + strings.Join(stranded, ", ") + ".")
	}
	return kept, nil
}

func (s *selection) apply(ctx context.Context, c console, f *review.File) (source *review.Source, err error) {
	entry := casefile.Recording{Mains: s.mains}
	if s.detectMains {
		if entry, err = f.Entry(ctx); err != nil {
			return nil, err
		}
	}
	if entry.Bad, err = s.badChannels(f.Header().Channels); err != nil {
		return nil, err
	}
	sides := review.ReadSides(f, bids.SideFiles(f.Path))
	entry.Bad = append(entry.Bad, sides.Bad...)
	c.warn(sides.Notes...)
	if s.detectMains && sides.Mains > 0 {
		entry.Mains = sides.Mains
	}
	if source, err = s.checked(ctx, c, f, entry, sides); err != nil || len(s.channels) == 0 {
		return source, err
	}
	traces, err := s.pick(source)
	return source.Only(traces), err
}

// checked returns the montage of the channels as the window would have them, and warns of
// what the channel check corrects, doubts and leaves out.
func (s *selection) checked(ctx context.Context, c console, f *review.File, entry casefile.Recording, sides review.Sides) (*review.Source, error) {
	content, notes, err := review.CheckedChannels(ctx, f, sides)
	if err != nil {
		return nil, err
	}
	source, err := review.NewSource(f, entry, content.Channels, s.montage)
	if err != nil {
		return nil, err
	}
	if s.checkPositions != nil {
		check, err := s.checkPositions(source)
		if err != nil {
			return nil, err
		}
		check.Apply(&content)
		notes = append(notes, check.Notes...)
		if source, err = review.NewSource(f, entry, content.Channels, s.montage); err != nil {
			return nil, err
		}
	}
	source = source.WithDoubts(content.Doubts)
	if s.montage == eeg.Recorded && !s.analysed { // no channel is combined or left out
		return source, nil
	}
	c.warn(notes...)
	for _, d := range source.Doubts {
		c.warn(d.Text)
	}
	if len(source.Unpaired) > 0 {
		c.warn(fmt.Sprintf("The %s montage leaves out %s.", s.montage, strings.Join(source.Unpaired, ", ")))
	}
	return source, nil
}

func (s *selection) badChannels(channels []eeg.Channel) ([]string, error) {
	var known, bad []string
	for _, c := range channels {
		for _, name := range []string{c.Name, c.Pair[0], c.Pair[1]} {
			if name != "" && !slices.Contains(known, name) {
				known = append(known, name)
			}
		}
	}
	for i, match := range eeg.MatchNames(s.bad, known) {
		if match < 0 {
			return nil, fmt.Errorf("--bad names %s, which is not a recorded channel: they are %s", s.bad[i], review.List(known))
		}
		bad = append(bad, known[match])
	}
	return bad, nil
}

// pick returns the traces that --channels names, each once.
func (s *selection) pick(source *review.Source) ([]eeg.Derivation, error) {
	var picked []eeg.Derivation
	known := review.Names(source.Traces)
	for i, match := range eeg.MatchNames(s.channels, known) {
		traces := source.Group(s.channels[i])
		if match >= 0 {
			traces = source.Traces[match : match+1]
		}
		if len(traces) == 0 {
			return nil, fmt.Errorf("the %s montage has no channel or electrode %s: it has %s", s.montage, s.channels[i], review.List(known))
		}
		for _, d := range traces {
			if !slices.ContainsFunc(picked, func(p eeg.Derivation) bool { return p.Name == d.Name }) {
				picked = append(picked, d)
			}
		}
	}
	return picked, nil
}

// protect refuses an output that would replace a recording, whether or not it is
// the one being read.
func protect(out string) error {
	if !review.IsRecording(out) {
		return nil
	}
	return fmt.Errorf("%s is a recording, and Ictus never overwrites one: choose another name for --out", out)
}
