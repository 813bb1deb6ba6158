package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/analysis/forward"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fileio/npy"
	"ictus/internal/fileio/table"
	"ictus/internal/phrase"
	"ictus/internal/signals"
	"ictus/internal/study/sources"
)

// mostLeadValues bounds a lead field, which is held whole at 8 bytes a value.
const mostLeadValues = 400_000_000

// conductor holds the flags of a head model.
type conductor struct {
	dir     string
	kind    kind
	skull80 bool
}

func (f *conductor) define(cmd *cobra.Command, kindUsage string) {
	cmd.Flags().StringVar(&f.dir, "head", "", "the `DIR` of inner_skull.surf, and for scalp outer_skull.surf and outer_skin.surf")
	define(cmd, "kind", "NAME", "", kindUsage, oneOf(&f.kind, intracranial, scalp))
	defineSkull(cmd, &f.skull80)
}

func defineSkull(cmd *cobra.Command, skull80 *bool) {
	cmd.Flags().BoolVar(skull80, "skull80", false, "the skull conducts 80 times less than the brain, not 40")
}

type leadFieldTask struct {
	conductor              conductor
	contacts, sources, out string
}

func leadFieldCommand() *cobra.Command {
	t := &leadFieldTask{}
	cmd := flagsOnly(t, "leadfield", "Write a lead field in V per A·m, as a NumPy array of contacts x (sources x xyz)",
		"leadfield --head bem --contacts contacts.tsv --sources sources.tsv --kind intracranial --out lead.npy")
	t.conductor.define(cmd, "intracranial or scalp")
	cmd.Flags().StringVar(&t.contacts, "contacts", "", "the `FILE` of the contacts' name, x, y, z, in mm in the surfaces' frame")
	cmd.Flags().StringVar(&t.sources, "sources", "", "the `FILE` of the sources' x, y, z, in the same frame")
	cmd.Flags().StringVar(&t.out, "out", "", "the `F.npy` to write")
	require(cmd, "head", "contacts", "sources", "kind", "out")
	return cmd
}

func (t *leadFieldTask) check() error {
	if slices.Contains([]string{t.conductor.dir, t.contacts, t.sources, t.out}, "") {
		return errors.New("--head, --contacts, --sources and --out each need a path")
	}
	return nil
}

func (t *leadFieldTask) checkOutput() error {
	inputs := []string{t.contacts, t.sources}
	for _, name := range []string{"inner_skull.surf", "outer_skull.surf", "outer_skin.surf"} {
		inputs = append(inputs, filepath.Join(t.conductor.dir, name))
	}
	if slices.ContainsFunc(inputs, func(path string) bool { return signals.SameFile(path, t.out) }) {
		return fmt.Errorf("%s is one of the inputs and is never written over: choose another name for --out", t.out)
	}
	return protect(t.out)
}

func positions(points []anatomy.Contact) []r3.Vec {
	at := make([]r3.Vec, len(points))
	for i, p := range points {
		at[i] = p.Position
	}
	return at
}

func (t *leadFieldTask) run(ctx context.Context, c console, _ string) error {
	head, err := sources.ReadHead(t.conductor.dir, nil)
	if err = cmp.Or(err, t.checkOutput()); err != nil {
		return err
	}
	contacts, err := readPoints(c, t.contacts)
	if err != nil {
		return err
	}
	sources, err := readPoints(c, t.sources)
	if err != nil {
		return err
	}
	if most := mostLeadValues / 3 / len(contacts); len(sources) > most {
		return fmt.Errorf("%d sources would not fit in memory: give at most %d at a time", len(sources), most)
	}
	watched, done := c.watch(ctx, "leadfield")
	model, err := head.Model(watched, positions(contacts), t.conductor.kind == scalp, t.conductor.skull80, "")
	if done(); err != nil {
		return err
	}
	if err := checkPlaces(c, head, model, contacts, sources); err != nil {
		return err
	}
	lead, err := model.LeadField(ctx, positions(sources))
	if err != nil {
		return err
	}
	order := table.Table{Header: []string{"name"}}
	if err := atomicfile.Write(t.out, func(w io.Writer) error {
		row := make([]float32, 3*len(sources))
		err := npy.WriteHeader(w, len(contacts), len(row))
		for i := 0; i < len(contacts) && err == nil; i++ {
			for k, v := range lead.RawRowView(i) {
				row[k] = float32(v)
			}
			order.Rows, err = append(order.Rows, []string{contacts[i].Name}), npy.WriteFloat32(w, row)
		}
		return err
	}); err != nil {
		return err
	}
	return order.Write(c.out)
}

// checkPlaces reports what lies where the model has no value for it, and refuses
// a lead field that would hold nothing else.
func checkPlaces(c console, head *sources.Head, model *forward.Model, contacts, sources []anatomy.Contact) error {
	var outside []string
	for _, i := range model.Outside() {
		outside = append(outside, contacts[i].Name)
	}
	stray := slices.DeleteFunc(slices.Clone(sources), func(s anatomy.Contact) bool { return model.Contains(s.Position) })
	switch {
	case len(outside) == len(contacts):
		return errors.New("every contact lies outside the inner skull: check --kind, and that the positions are mm in the surfaces' frame")
	case len(stray) == len(sources):
		return errors.New("every source lies outside the inner skull: check that the positions are mm in the surfaces' frame")
	}
	if len(outside) > 0 {
		c.warn("These contacts lie outside the inner skull, and their rows are NaN: " + phrase.List(outside) + ".")
	}
	if len(stray) > 0 {
		c.warn("These sources lie outside the inner skull, and their columns are NaN: " + phrase.List(contactNames(stray)) + ".")
	}
	if far := offSkin(head, contacts); model.OnScalp() && len(far) > 0 {
		c.warn("These electrodes lie far from the skin, and are moved to its nearest point: " + phrase.List(far) + ".")
	}
	return nil
}
