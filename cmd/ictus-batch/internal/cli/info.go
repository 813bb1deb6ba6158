package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"ictus/analysis/eeg"
	"ictus/internal/formats/table"
	"ictus/internal/review"
)

type infoTask struct{ json bool }

func infoCommand() *cobra.Command {
	t := &infoTask{}
	cmd := command(t, "info REC", "Describe a recording: its duration, channels, annotations and gaps", "info seizure.edf --json")
	cmd.Flags().BoolVar(&t.json, "json", false, "print one JSON object in place of the tables")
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

func (t *infoTask) run(_ context.Context, c console, path string) error {
	f, err := openFile(c, path)
	if err != nil {
		return err
	}
	defer f.Close()
	h := f.Header()
	in := info{Format: h.Format, Duration: h.Duration(), Annotations: listed(h.Annotations), Gaps: listed(h.Gaps()), Warnings: listed(h.Warnings)}
	for _, ch := range h.Channels {
		in.Channels = append(in.Channels, channelInfo{ch.Name, ch.Type, ch.Rate, ch.Unit, ch.Electrode, ch.Label})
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

// write prints four tables, with an empty line between them.
func (in info) write(w io.Writer) error {
	summary := review.Table{Header: []string{"format", "duration"}, Rows: [][]string{{in.Format, clock(in.Duration)}}}
	channels := review.Table{Header: []string{"name", "type", "rate", "unit", "electrode", "label"}}
	for _, c := range in.Channels {
		channels.Rows = append(channels.Rows, []string{c.Name, string(c.Type), table.Number(c.Rate), cell(c.Unit), cell(c.Electrode), cell(c.Label)})
	}
	annotations := review.Table{Header: []string{"onset", "duration", "text"}}
	for _, a := range in.Annotations {
		annotations.Rows = append(annotations.Rows, []string{clock(a.Onset), clock(a.Duration), cell(a.Text)})
	}
	gaps := review.Table{Header: []string{"gap_from", "gap_to"}}
	for _, g := range in.Gaps {
		gaps.Rows = append(gaps.Rows, []string{clock(g.From), clock(g.To)})
	}
	for i, t := range []review.Table{summary, channels, annotations, gaps} {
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
