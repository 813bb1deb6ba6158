package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"ictus/analysis/stats"
	"ictus/internal/fileio/table"
	"ictus/internal/phrase"
)

func cohortCommand() *cobra.Command {
	const example = "ictus-batch cohort distances/*.tsv types/*.tsv"
	p := &pool{}
	cmd := &cobra.Command{
		Use: "cohort FILE...", Short: "Pool cases' tables: mixed models of dipole distances, and rank tests of spike types", Example: "  " + example,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || slices.Contains(args, "") {
				return errors.New("cohort takes the tables of some cases, as in: " + example)
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, paths []string) error {
			if err := runCohort(cmd.Context(), console{cmd.OutOrStdout(), cmd.ErrOrStderr()}, paths, p); err != nil {
				return inputError{err}
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&p.perComponent, "per-component", false, "give each component a random intercept too, since its rows repeat one dipole")
	define(cmd, "measure", "NAME", "distance", "the column that the models explain: distance or distance_all", oneOf(&p.measure, "distance", "distance_all"))
	return cmd
}

var cohortColumns = []string{
	"test", "subset", "measure", "group", "reference", "n_group", "n_reference", "centre_group", "centre_reference",
	"estimate", "low", "high", "p", "statistic", "df", "method",
	"sd_residual", "sd_patient", "sd_band", "sd_epoch", "sd_montage", "sd_component",
}

// comparison sets the values of a group against those of a reference.
type comparison struct {
	test, subset, measure, group, reference string
	values                                  []float64
	inGroup                                 []bool
	// factors are those of a mixed model. Without them the ranks are compared.
	factors []stats.Factor
}

func (c *comparison) add(value float64, inGroup bool) {
	c.values, c.inGroup = append(c.values, value), append(c.inGroup, inGroup)
}

func (c *comparison) String() string {
	return fmt.Sprintf("%s, %s against %s (%s)", c.measure, c.group, c.reference, c.subset)
}

func runCohort(ctx context.Context, c console, paths []string, p *pool) error {
	if err := p.read(c, paths); err != nil {
		return err
	}
	p.describe(c)
	if !p.perComponent && p.repeatsComponents() {
		c.warn("The published models take a component's rows as independent though they repeat one dipole, which makes p too small. --per-component allows for that.")
	}
	out := table.Table{Header: cohortColumns}
	for _, each := range slices.Concat(p.models(), p.rankTests()) {
		row, err := each.row(ctx, c)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			c.warn(fmt.Sprintf("%v is not tested: %v.", each, err))
		default:
			out.Rows = append(out.Rows, append(row, slices.Repeat([]string{noValue}, len(cohortColumns)-len(row))...))
		}
	}
	if out.Rows == nil {
		return errors.New("these tables allow no comparison: add cases, so that there are rows on both sides of one")
	}
	return out.Write(c.out)
}

// row makes the test, and returns the columns that it has values for.
func (c *comparison) row(ctx context.Context, log console) ([]string, error) {
	var group, reference []float64
	indicator := make([]float64, len(c.values))
	for i, v := range c.values {
		if c.inGroup[i] {
			group, indicator[i] = append(group, v), 1
		} else {
			reference = append(reference, v)
		}
	}
	if group == nil || reference == nil {
		return nil, fmt.Errorf("there are %d rows against %d", len(group), len(reference))
	}
	row := []string{c.test, c.subset, c.measure, c.group, c.reference, fmt.Sprint(len(group)), fmt.Sprint(len(reference))}
	put := func(values ...float64) {
		for _, v := range values {
			row = append(row, table.Number(v))
		}
	}
	if c.factors == nil {
		r, err := stats.RankSum(group, reference)
		put(r.MedianX, r.MedianY, r.Shift, r.Low, r.High, r.P, r.U)
		return append(row, noValue, phrase.If(r.Exact, "ranksum_exact", "ranksum_normal")), err
	}
	m, err := stats.FitMixed(ctx, c.values, indicator, c.factors)
	if err != nil {
		return nil, err
	}
	put(m.Intercept+m.Slope, m.Intercept, m.Slope, m.Low, m.High, m.P, m.Slope/m.SE, m.DF)
	row = append(row, "reml_satterthwaite")
	put(m.Residual)
	var boundary []string
	for i, spread := range m.Spreads {
		if put(spread.SD); spread.Omitted != "" {
			log.warn(fmt.Sprintf("%v: %s %s, and is left out of the model.", c, c.factors[i].Name, spread.Omitted))
		} else if spread.SD == 0 {
			boundary = append(boundary, c.factors[i].Name)
		}
	}
	if boundary != nil {
		log.warn(fmt.Sprintf("%v: no variance is found for %s (a boundary fit), so the result is that of the model without.", c, phrase.List(boundary)))
	}
	return row, nil
}
