package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"ictus/analysis/anatomy"
	"ictus/formats/contacts"
	"ictus/internal/casefile"
	"ictus/internal/fileio/table"
	"ictus/internal/phrase"
	"ictus/internal/study/imaging"
	"ictus/internal/study/sources"
)

type inverseMethod string

const (
	sloreta inverseMethod = "sloreta"
	dipole  inverseMethod = "dipole"
	music   inverseMethod = "music"
)

const snrUsage = "sLORETA's ratio of signal to noise; 0 cross-validates it"

type localizeTask struct {
	conductor  conductor
	anatomy    anatomyFlags
	topography string
	method     inverseMethod
	dipoles    int // 0 takes each topography alone
	settings   casefile.SourceSettings
}

func localizeCommand() *cobra.Command {
	t := &localizeTask{settings: casefile.DefaultSettings().Sources}
	cmd := flagsOnly(t, "localize", "Print the source of each topography: name, x, y, z and how well it fits",
		"localize --topography ica/mixing.tsv --contacts contacts.tsv --head bem --method dipole")
	t.conductor.define(cmd, "intracranial or scalp (default by where the contacts lie)")
	t.anatomy.definePlace(cmd)
	cmd.Flags().StringVar(&t.topography, "topography", "", "the `FILE` of channel, then a column a topography, in µV")
	define(cmd, "method", "NAME", string(sloreta), "sloreta, dipole or music", oneOf(&t.method, sloreta, dipole, music))
	define(cmd, "dipoles", "N", "", "with music, take the columns as samples in time and find so many sources", whole(&t.dipoles, 1, 128))
	define(cmd, "space", "NAME", string(t.settings.Space), "grid5 or grid7, or with an anatomy cortex, normal or mixed", oneOf(&t.settings.Space, casefile.Spaces...))
	define(cmd, "snr", "V", plain(t.settings.SNR), snrUsage, number(&t.settings.SNR, 0, 1000))
	require(cmd, "topography", "contacts")
	return cmd
}

// headAlone reports whether there are surfaces and no anatomy to place them on.
func (t *localizeTask) headAlone() bool { return t.conductor.dir != "" && len(t.anatomy.anatomy) == 0 }

func (t *localizeTask) check() error {
	switch {
	case t.topography == "" || t.anatomy.contacts == "":
		return errors.New("--topography and --contacts each need a path")
	case t.dipoles > 0 && t.method != music:
		return errors.New("--dipoles needs --method music")
	case t.conductor.dir == "" && len(t.anatomy.anatomy) == 0 && t.anatomy.frame == "":
		return errors.New("give --head or --anatomy, or --frame mni for the template")
	case t.headAlone() && t.anatomy.frame != "":
		return errors.New("--frame needs --anatomy: with --head alone, positions are in the surfaces' frame")
	case t.headAlone() && t.settings.Space != casefile.Grid5 && t.settings.Space != casefile.Grid7:
		return fmt.Errorf("--space %s needs --anatomy", t.settings.Space)
	}
	return nil
}

// place returns the head and the contacts in one frame. The anatomy is nil with
// --head alone.
func (t *localizeTask) place(ctx context.Context, c console) (*imaging.Anatomy, *sources.Head, []anatomy.Contact, error) {
	if t.headAlone() {
		read, err := contacts.Read(t.anatomy.contacts)
		if err != nil {
			return nil, nil, nil, err
		}
		if read.Frame == anatomy.ScannerLPS {
			return nil, nil, nil, errors.New("the contacts are in LPS and the surfaces in RAS, which would swap left and right: add --anatomy")
		}
		if c.warn(read.Warnings...); read.Frame != "" {
			c.warn("The contacts are declared in " + read.Frame.Title() + ", and the surfaces are taken to be too. If they are not, add --anatomy.")
		}
		head, err := sources.ReadHead(t.conductor.dir, nil)
		return nil, head, read.Contacts, err
	}
	a, saved, err := t.anatomy.place(ctx, c)
	if err != nil {
		return nil, nil, nil, err
	}
	transform, err := a.From(saved.Frame)
	if err != nil {
		return nil, nil, nil, &imaging.FrameError{Cause: err}
	}
	head, err := sources.HeadOf(a, t.conductor.dir, t.anatomy.anatomy)
	return a, head, saved.Through(transform), err
}

func (t *localizeTask) run(ctx context.Context, c console, _ string) error {
	patterns, err := readTopographies(c, t.topography)
	if err != nil {
		return err
	}
	a, head, placed, err := t.place(ctx, c)
	if err != nil {
		return err
	}
	in, err := t.inputs(c, head, placed, patterns.channels)
	if err != nil {
		return err
	}
	if a != nil {
		in.Brain = a.Brain
	}
	watched, done := c.watch(ctx, "head model")
	l, err := in.Build(watched)
	if done(); err != nil {
		return err
	}
	c.warn(l.Warnings...)
	found, err := t.table(ctx, c, l, a, patterns)
	if err != nil {
		return err
	}
	return found.Write(c.out)
}

func (t *localizeTask) inputs(c console, head *sources.Head, placed []anatomy.Contact, labels []string) (sources.LocalizerInputs, error) {
	channels, used, err := match(labels, placed)
	if err != nil {
		return sources.LocalizerInputs{}, err
	}
	onScalp := cmp.Or(t.conductor.kind, kindOf(head, used)) == scalp
	if far := offSkin(head, used); onScalp && len(far) > 0 {
		if 2*len(far) > len(used) {
			return sources.LocalizerInputs{}, errors.New("most contacts do not lie on the skin: check --kind, and that their positions are mm in the head's frame")
		}
		c.warn("These positions are not on the skin, and are not used: " + phrase.List(far) + ".")
		used = slices.DeleteFunc(used, func(p anatomy.Contact) bool { return slices.Contains(far, p.Name) })
	}
	settings := t.settings
	settings.Skull80 = t.conductor.skull80
	return sources.LocalizerInputs{Head: head, Sites: sitesOf(used), Scalp: onScalp, Channels: channels, Settings: settings}, nil
}

// table has a row for each topography. It fails only where none has a source.
func (t *localizeTask) table(ctx context.Context, c console, l *sources.Localizer, a *imaging.Anatomy, patterns *topographies) (table.Table, error) {
	out := table.Table{Header: []string{"name", "x", "y", "z", "fit", "confidence", "moment_x", "moment_y", "moment_z", "apart", "nearest", "distance"}}
	if a != nil {
		out.Header = append(out.Header, "region", "frame")
	}
	if t.dipoles > 0 {
		var err error
		out.Rows, err = t.simultaneous(c, l, a, patterns)
		return out, err
	}
	failures := 0
	for i, name := range patterns.names {
		row := []string{name}
		f, err := t.find(l, patterns.values[i])
		switch {
		case ctx.Err() != nil:
			return out, ctx.Err()
		case err == nil:
			row = append(row, t.describe(c, name, l, a, f)...)
		case failures+1 == len(patterns.names):
			return out, fmt.Errorf("%s: %w", name, err)
		default:
			failures++
			c.warn(fmt.Sprintf("%s: %v.", name, err))
			row = append(row, slices.Repeat([]string{noValue}, len(out.Header)-1)...)
		}
		out.Rows = append(out.Rows, row)
	}
	return out, nil
}

func (t *localizeTask) find(l *sources.Localizer, topography []float64) (*sources.Finding, error) {
	f, err := l.Find(topography)
	if err != nil || t.method != music {
		return f, err
	}
	_, dipoles, err := l.MUSIC(mat.NewDense(len(l.Used), 1, l.Volts(topography)), 1)
	if err != nil {
		return nil, err
	}
	f.Dipole = dipoles[0]
	return f, nil
}

// describe returns a finding's cells, and passes on the doubts about it.
func (t *localizeTask) describe(c console, name string, l *sources.Localizer, a *imaging.Anatomy, f *sources.Finding) (cells []string) {
	d := f.Dipole
	if t.method == sloreta {
		d.Position = f.Map.Position
	}
	trust, moment := l.Problem.Trust(d), r3.Scale(1e9, d.Moment) // nA·m
	for _, warning := range trust.Warnings {
		c.warn(name + ": " + warning)
	}
	apart := f.Apart()
	if f.Map.Values == nil {
		apart = math.NaN()
	}
	for _, v := range []float64{d.Position.X, d.Position.Y, d.Position.Z, d.Fit, d.RegionMM, moment.X, moment.Y, moment.Z, apart} {
		cells = append(cells, table.Number(v))
	}
	cells = append(cells, l.Names[trust.NearestContact], table.Number(trust.NearestMM))
	if a != nil {
		cells = append(cells, cmp.Or(a.Region(d.Position), a.Locate(d.Position), noValue), string(a.OwnFrame()))
	}
	return cells
}
