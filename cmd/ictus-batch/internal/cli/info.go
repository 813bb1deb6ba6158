package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/formats/contacts"
	"ictus/internal/fileio/table"
	"ictus/internal/signals"
	"ictus/internal/study/imaging"
)

type infoTask struct {
	json     bool
	contacts string
}

func infoCommand() *cobra.Command {
	t := &infoTask{}
	cmd := command(t, "info REC", "Describe a recording: its duration, channels, pairs, annotations and gaps", "info seizure.edf --json")
	cmd.Flags().BoolVar(&t.json, "json", false, "print one JSON object in place of the tables")
	cmd.Flags().StringVar(&t.contacts, "contacts", "", "a `FILE` of contact positions, in any frame, by which to check the electrodes")
	return cmd
}

// info leaves out the recording's date, which could identify the patient.
type info struct {
	Format      string           `json:"format"`
	Duration    float64          `json:"duration"`
	Channels    []channelInfo    `json:"channels"`
	Annotations []eeg.Annotation `json:"annotations"`
	Gaps        []eeg.Span       `json:"gaps"`
	Warnings    []string         `json:"warnings"`
	// Pairs is the bipolar montage, and Unpaired the brain channels that it lacks.
	Pairs    []string    `json:"pairs"`
	Unpaired []string    `json:"unpaired"`
	Doubts   []doubtInfo `json:"doubts"`
}

type doubtInfo struct {
	Electrode string `json:"electrode"`
	Text      string `json:"text"`
}

type channelInfo struct {
	Name      string   `json:"name"`
	Type      eeg.Type `json:"type"`
	Rate      float64  `json:"rate"`
	Unit      string   `json:"unit"`
	Electrode string   `json:"electrode"`
	Label     string   `json:"label"`
}

func (t *infoTask) check() error { return nil }

func (t *infoTask) run(ctx context.Context, c console, path string) error {
	bipolar := selection{montage: eeg.Bipolar}
	var positions []anatomy.Contact
	if t.contacts != "" {
		table, err := contacts.Read(t.contacts)
		if err != nil {
			return err
		}
		c.warn(table.Warnings...)
		positions = table.Contacts
		if table.Frame == anatomy.ScannerLPS {
			for i := range positions {
				positions[i].Position.X, positions[i].Position.Y = -positions[i].Position.X, -positions[i].Position.Y
			}
		}
		bipolar.checkPositions = func(montaged *signals.Montaged) (*signals.ChannelCheck, error) {
			return montaged.CheckPositions(positions, nil), nil
		}
	}
	montaged, err := bipolar.open(ctx, c, path)
	if err != nil {
		return err
	}
	defer montaged.File.Close()
	h := montaged.Header()
	in := info{Format: h.Format, Duration: h.Duration(), Annotations: listed(h.Annotations), Gaps: listed(h.Gaps()), Warnings: listed(h.Warnings)}
	for _, ch := range montaged.Channels {
		in.Channels = append(in.Channels, channelInfo{ch.Name, ch.Type, ch.Rate, ch.Unit, ch.Electrode, ch.Label})
	}
	in.Pairs, in.Unpaired, in.Doubts = []string{}, listed(montaged.Unpaired), []doubtInfo{}
	for _, d := range montaged.Traces {
		switch {
		case !d.Type.Brain():
		case len(d.Contacts) == 2:
			in.Pairs = append(in.Pairs, d.Name)
		default: // shown as recorded, since none of its type has a neighbour
			in.Unpaired = append(in.Unpaired, d.Name)
		}
	}
	for _, d := range montaged.Doubts {
		in.Doubts = append(in.Doubts, doubtInfo{d.Electrode, d.Text})
	}
	for _, d := range imaging.SideDoubts(montaged, positions) {
		c.warn(d.Text)
		in.Doubts = append(in.Doubts, doubtInfo{d.Electrode, d.Text})
	}
	if !t.json {
		return in.write(c.out)
	}
	encoder := json.NewEncoder(c.out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(in)
}

// listed keeps an empty list from being written as null.
func listed[T any](items []T) []T { return append([]T{}, items...) }

// write prints six tables, with an empty line between them.
func (in info) write(w io.Writer) error {
	summary := table.Table{Header: []string{"format", "duration"}, Rows: [][]string{{in.Format, clock(in.Duration)}}}
	channels := table.Table{Header: []string{"name", "type", "rate", "unit", "electrode", "label"}}
	for _, c := range in.Channels {
		channels.Rows = append(channels.Rows, []string{c.Name, string(c.Type), table.Number(c.Rate), cell(c.Unit), cell(c.Electrode), cell(c.Label)})
	}
	annotations := table.Table{Header: []string{"onset", "duration", "text"}}
	for _, a := range in.Annotations {
		annotations.Rows = append(annotations.Rows, []string{clock(a.Onset), clock(a.Duration), cell(a.Text)})
	}
	gaps := table.Table{Header: []string{"gap_from", "gap_to"}}
	for _, g := range in.Gaps {
		gaps.Rows = append(gaps.Rows, []string{clock(g.From), clock(g.To)})
	}
	bipolar := table.Table{Header: []string{"bipolar", "paired"}}
	for _, pair := range in.Pairs {
		bipolar.Rows = append(bipolar.Rows, []string{pair, "yes"})
	}
	for _, name := range in.Unpaired {
		bipolar.Rows = append(bipolar.Rows, []string{name, "no"})
	}
	doubts := table.Table{Header: []string{"electrode", "doubt"}}
	for _, d := range in.Doubts {
		doubts.Rows = append(doubts.Rows, []string{cell(d.Electrode), d.Text})
	}
	for i, t := range []table.Table{summary, channels, annotations, gaps, bipolar, doubts} {
		if i > 0 {
			fmt.Fprintln(w)
		}
		if err := t.Write(w); err != nil {
			return err
		}
	}
	return nil
}

const noValue = "n/a"

func cell(text string) string { return cmp.Or(text, noValue) }
