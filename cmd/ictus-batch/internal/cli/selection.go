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
	"ictus/internal/phrase"
	"ictus/internal/review"
	"ictus/internal/signals"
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
	checkPositions func(*signals.Montaged) (*signals.ChannelCheck, error)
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
func openFile(c console, path string) (*signals.File, error) {
	f, err := signals.OpenFile(path)
	if err == nil {
		c.warn(f.Header().Warnings...)
	}
	return f, err
}

// open returns the selected traces of a recording. The caller closes its File.
func (s *selection) open(ctx context.Context, c console, path string) (*signals.Montaged, error) {
	f, err := openFile(c, path)
	if err != nil {
		return nil, err
	}
	montaged, err := s.apply(ctx, c, f)
	if err == nil && s.analysed {
		montaged, err = s.goodBrain(c, montaged)
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return montaged, nil
}

func (s *selection) goodBrain(c console, montaged *signals.Montaged) (*signals.Montaged, error) {
	traces, err := montaged.Analysed()
	if err != nil {
		return nil, err
	}
	kept := montaged.Only(traces)
	left := slices.DeleteFunc(signals.Names(montaged.Traces), func(name string) bool {
		_, ok := kept.Trace(name)
		return ok
	})
	if len(s.channels) > 0 && len(left) > 0 {
		c.warn("These channels are left out, being bad or not of the brain: " + phrase.List(left) + ".")
	}
	stranded := slices.DeleteFunc(montaged.Absent(traces), func(name string) bool { return slices.Contains(montaged.Unpaired, name) })
	if len(s.channels) == 0 && len(stranded) > 0 {
		c.warn("These contacts are left out, since their neighbours are bad: " + strings.Join(stranded, ", ") + ".")
	}
	return kept, nil
}

func (s *selection) apply(ctx context.Context, c console, f *signals.File) (montaged *signals.Montaged, err error) {
	entry := casefile.Recording{Mains: s.mains}
	if s.detectMains {
		if entry, err = f.Entry(ctx); err != nil {
			return nil, err
		}
	}
	if entry.Bad, err = s.badChannels(f.Header().Channels); err != nil {
		return nil, err
	}
	sidecars := review.ReadSidecars(f, bids.SideFiles(f.Path))
	entry.Bad = append(entry.Bad, sidecars.Bad...)
	c.warn(sidecars.Notes...)
	if s.detectMains && sidecars.Mains > 0 {
		entry.Mains = sidecars.Mains
	}
	if montaged, err = s.checked(ctx, c, f, entry, sidecars); err != nil || len(s.channels) == 0 {
		return montaged, err
	}
	traces, err := s.pick(montaged)
	return montaged.Only(traces), err
}

// checked returns the montage of the channels as the window would have them, and warns of
// what the channel check corrects, doubts and leaves out.
func (s *selection) checked(ctx context.Context, c console, f *signals.File, entry casefile.Recording, sidecars review.Sidecars) (*signals.Montaged, error) {
	content, notes, err := review.CheckedChannels(ctx, f, sidecars)
	if err != nil {
		return nil, err
	}
	montaged, err := signals.NewMontaged(f, entry, content.Channels, s.montage)
	if err != nil {
		return nil, err
	}
	if s.checkPositions != nil {
		check, err := s.checkPositions(montaged)
		if err != nil {
			return nil, err
		}
		check.Apply(&content)
		notes = append(notes, check.Notes...)
		if montaged, err = signals.NewMontaged(f, entry, content.Channels, s.montage); err != nil {
			return nil, err
		}
	}
	montaged = montaged.WithDoubts(content.Doubts)
	if s.montage == eeg.Recorded && !s.analysed { // no channel is combined or left out
		return montaged, nil
	}
	c.warn(notes...)
	for _, d := range montaged.Doubts {
		c.warn(d.Text)
	}
	if len(montaged.Unpaired) > 0 {
		c.warn(fmt.Sprintf("The %s montage leaves out %s.", s.montage, strings.Join(montaged.Unpaired, ", ")))
	}
	return montaged, nil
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
			return nil, fmt.Errorf("--bad names %s, which is not a recorded channel: they are %s", s.bad[i], phrase.List(known))
		}
		bad = append(bad, known[match])
	}
	return bad, nil
}

// pick returns the traces that --channels names, each once.
func (s *selection) pick(montaged *signals.Montaged) ([]eeg.Derivation, error) {
	var picked []eeg.Derivation
	known := signals.Names(montaged.Traces)
	for i, match := range eeg.MatchNames(s.channels, known) {
		traces := montaged.Group(s.channels[i])
		if match >= 0 {
			traces = montaged.Traces[match : match+1]
		}
		if len(traces) == 0 {
			return nil, fmt.Errorf("the %s montage has no channel or electrode %s: it has %s", s.montage, s.channels[i], phrase.List(known))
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
	if !signals.IsRecording(out) {
		return nil
	}
	return fmt.Errorf("%s is a recording, and Ictus never overwrites one: choose another name for --out", out)
}
