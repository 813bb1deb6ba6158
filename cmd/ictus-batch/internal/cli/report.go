package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"ictus/internal/casefile"
	"ictus/internal/figure/report"
	"ictus/internal/review"
)

type reportTask struct{ out, label string }

func reportCommand() *cobra.Command {
	t := &reportTask{}
	cmd := command(t, "report CASE", "Export a case's report as a PDF or a PowerPoint deck, as the window does", "report patient/demo.ictus --out report.pdf")
	cmd.Flags().StringVar(&t.out, "out", "", "the `F.pdf` or F.pptx to write")
	defineLabel(cmd, &t.label)
	require(cmd, "out")
	return cmd
}

func (t *reportTask) check() error {
	if _, err := report.FormatOf(t.out); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	return nil
}

func (t *reportTask) run(ctx context.Context, c console, path string) error {
	s, err := openForExport(path, t.out)
	if err != nil {
		return err
	}
	defer s.Close()
	watched, done := c.watch(ctx, "report")
	notes, err := report.Write(watched, s.State(), cmp.Or(t.label, s.State().Label), t.out)
	done()
	c.warn(notes...)
	if err == nil {
		warnOfSeizures(c, s)
	}
	return err
}

// warnOfSeizures prints what the window shows under each seizure's ranking.
func warnOfSeizures(c console, s *review.Session) {
	for _, z := range s.State().Seizures {
		s.UpdateView(func(v *casefile.View) { *v = casefile.View{Recording: z.Recording, Seizure: z.ID} })
		_, _ = s.State().Ranking() // starts the work
		s.Wait()
		ranking, _ := s.State().Ranking() // the report's notes say what is missing
		for _, warning := range ranking.Warnings() {
			c.warn(z.Name + ": " + warning)
		}
	}
}
