package experiment

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/simulate"
	"ictus/formats/contacts"
	"ictus/formats/edf"
	"ictus/internal/atomicfile"
	"ictus/internal/formats/table"
	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/internal/review/demo"
	"ictus/internal/review/demo/patient"
	"ictus/internal/review/engine"
)

// The names of the files in a simulation's folder, besides the demo's ContactsName and TruthName.
const (
	recordingName = "simulated.edf"
	coursesName   = "sources.edf"
	fieldsName    = "fields.tsv"
	caseName      = "simulated" + casefile.Extension
)

// Truth is what a simulation planted.
type Truth struct {
	Seed uint64 `json:"seed"`
	// Frame is that of all positions, and of the contacts.
	Frame      string  `json:"frame"`
	Background string  `json:"background"`
	Patches    []Patch `json:"patches"`
}

// Patch is one source, with times in s.
type Patch struct {
	Name     string            `json:"name"`
	Region   string            `json:"region"`
	Activity simulate.Activity `json:"activity"`
	// Position is the barycentre, and Orientation the direction of the net dipole.
	Position    casefile.Point `json:"position"`
	Orientation casefile.Point `json:"orientation"`
	AreaCM2     float64        `json:"areaCm2"`
	From        float64        `json:"from"`
	// DrivenBy gives the weight of each patch that drives this one.
	DrivenBy map[string]float64 `json:"drivenBy,omitempty"`
	Spikes   []float64          `json:"spikes"`
}

// Files returns the paths that Write writes.
func Files(dir string) (paths []string) {
	for _, name := range names() {
		paths = append(paths, filepath.Join(dir, name))
	}
	return paths
}

func names() []string {
	return []string{recordingName, coursesName, fieldsName, caseName, demo.ContactsName}
}

// Record simulates a scenario. With no intracranial electrode, the rig gets three shafts
// around the first patch and a grid over it.
func (r *Rig) Record(ctx context.Context, scenario simulate.Scenario) (*simulate.Recording, error) {
	for _, p := range scenario.Patches {
		if err := r.checkPlace(p.Centre); err != nil {
			return nil, err
		}
	}
	if len(r.Inside) == 0 {
		r.Inside = append(r.Shafts(scenario.Patches[0].Centre), r.Grid(scenario.Patches[0].Centre))
	}
	var sets []simulate.Sensors
	for i, electrodes := range [][]review.Electrode{r.Inside, r.Scalp} {
		if len(electrodes) == 0 {
			continue
		}
		set, err := r.sensors(engine.Part(ctx, 0.1*float64(i), 0.1+0.6*float64(i)), electrodes)
		if err != nil {
			return nil, err
		}
		sets = append(sets, set)
	}
	simulator, err := simulate.New(ctx, r.Anatomy.Brain, sets...)
	if err != nil {
		return nil, err
	}
	engine.Progress(ctx)(0.8)
	return simulator.Run(ctx, scenario)
}

// Write records a scenario into a folder, with its truth and a case that opens it, and
// returns a table of the patches. It replaces an earlier simulation there, and nothing else.
func (r *Rig) Write(ctx context.Context, dir string, scenario simulate.Scenario) (review.Table, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return review.Table{}, err
	}
	recording, err := r.Record(ctx, scenario)
	if err != nil {
		return review.Table{}, err
	}
	truth := r.truthOf(scenario, recording)
	if err := demo.Claim(dir, names(), truth.Frame, truth); err != nil {
		return review.Table{}, err
	}
	placed := contactsOf(slices.Concat(r.Inside, r.Scalp))
	for name, write := range map[string]func(io.Writer) error{
		demo.ContactsName: func(w io.Writer) error { return contacts.Write(w, placed) },
		recordingName:     func(w io.Writer) error { return edf.Write(w, recording.Header, recording.Data) },
		coursesName:       func(w io.Writer) error { return writeCourses(w, recording) },
		fieldsName:        fields(recording).Write,
	} {
		if err := atomicfile.Write(filepath.Join(dir, name), write); err != nil {
			return review.Table{}, err
		}
	}
	c := casefile.New("Simulation")
	c.Simulated, c.Implantation = true, casefile.NewImplantation(demo.ContactsName, r.Anatomy.OwnFrame(), placed)
	c.Implantation.Path = filepath.Join(dir, demo.ContactsName)
	for _, path := range r.Paths {
		if path, err = filepath.Abs(path); err == nil {
			c.Anatomy = append(c.Anatomy, path)
		}
	}
	if r.HeadDir != "" {
		c.Head, _ = filepath.Abs(r.HeadDir) // it fails only as that of dir would have
	}
	c.Settings.Sources.Skull80 = r.Skull80
	if err := demo.AddRecording(ctx, &c, filepath.Join(dir, recordingName)); err != nil {
		return review.Table{}, err
	}
	c.View.Recording = c.Recordings[0].ID
	first := scenario.Patches[0]
	if span, ok := first.Seizure(); ok && span.To < float64(scenario.Seconds) {
		demo.AddSeizure(&c, patient.Seizure{Onset: span.From, End: span.To, Baseline: eeg.Span{To: first.From}})
	}
	return truth.table(), casefile.Save(filepath.Join(dir, caseName), c)
}

func (r *Rig) truthOf(scenario simulate.Scenario, recording *simulate.Recording) Truth {
	truth := Truth{Seed: scenario.Seed, Frame: string(r.Anatomy.OwnFrame()) + ", mm, neural masses", Background: "masses"}
	if scenario.Rhythms {
		truth.Background = "rhythms"
	}
	for _, t := range recording.Truth {
		p := Patch{
			Name: t.Source.Name, Region: r.Anatomy.Locate(t.Source.Position), Activity: t.Patch.Activity, Position: casefile.Triple(t.Source.Position),
			Orientation: casefile.Triple(t.Source.Orientation), AreaCM2: t.Source.AreaCM2, From: t.Patch.From, Spikes: append([]float64{}, t.Spikes...),
		}
		for _, link := range t.Patch.Inputs {
			driver := recording.Truth[link.Patch].Source.Name
			p.DrivenBy = casefile.With(p.DrivenBy, p.DrivenBy[driver]+link.Weight, driver)
		}
		truth.Patches = append(truth.Patches, p)
	}
	return truth
}

func (t Truth) table() review.Table {
	out := review.Table{Header: []string{"patch", "activity", "x", "y", "z", "area", "spikes", "region"}}
	for _, p := range t.Patches {
		row := append([]string{p.Name, string(p.Activity)}, numbers(p.Position[0], p.Position[1], p.Position[2], p.AreaCM2)...)
		if p.Region == "" {
			p.Region = "n/a"
		}
		out.Rows = append(out.Rows, append(row, fmt.Sprint(len(p.Spikes)), p.Region))
	}
	return out
}

func numbers(values ...float64) (cells []string) {
	for _, v := range values {
		cells = append(cells, table.Number(v))
	}
	return cells
}

// fields lists the µV that each mV of a patch's course puts on each channel.
func fields(r *simulate.Recording) review.Table {
	t := review.Table{Header: []string{"channel"}}
	for _, c := range r.Header.Channels {
		t.Rows = append(t.Rows, []string{c.Name})
	}
	for _, truth := range r.Truth {
		t.Header = append(t.Header, truth.Source.Name)
		for i, gain := range truth.Field {
			t.Rows[i] = append(t.Rows[i], table.Number(gain))
		}
	}
	return t
}

func writeCourses(w io.Writer, r *simulate.Recording) error {
	header, data := *r.Header, make([][]float32, len(r.Truth))
	header.Channels = nil
	for i, t := range r.Truth {
		header.Channels = append(header.Channels, eeg.Channel{Name: t.Source.Name, Rate: r.Header.Channels[0].Rate, Unit: "mV"})
		for _, mv := range t.Course {
			data[i] = append(data[i], float32(mv))
		}
	}
	return edf.Write(w, &header, data)
}
