package experiment

import (
	"context"
	"io"
	"path/filepath"
	"slices"

	"ictus/analysis/eeg"
	"ictus/analysis/simulate"
	"ictus/formats/contacts"
	"ictus/formats/edf"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/fileio/table"
	"ictus/internal/simulation/demo"
	"ictus/internal/simulation/patient"
	"ictus/internal/study/imaging"
)

// The names of the files in a simulation's folder, besides the demo's ContactsName and TruthName.
const (
	recordingName = "simulated.edf"
	coursesName   = "sources.edf"
	fieldsName    = "fields.tsv"
	caseName      = "simulated" + casefile.Extension
)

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

// record simulates a scenario. With no intracranial electrode, the rig gets three shafts
// around the first patch and a grid over it.
func (r *Rig) record(ctx context.Context, scenario simulate.Scenario) (*simulate.Recording, error) {
	for _, p := range scenario.Patches {
		if err := r.checkPlace(p.Centre); err != nil {
			return nil, err
		}
	}
	if len(r.Inside) == 0 {
		r.Inside = append(r.shafts(scenario.Patches[0].Centre), r.grid(scenario.Patches[0].Centre))
	}
	var sets []simulate.Sensors
	for i, electrodes := range [][]imaging.Electrode{r.Inside, r.Scalp} {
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
func (r *Rig) Write(ctx context.Context, dir string, scenario simulate.Scenario) (table.Table, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return table.Table{}, err
	}
	recording, err := r.record(ctx, scenario)
	if err != nil {
		return table.Table{}, err
	}
	truth := r.truthOf(scenario, recording)
	if err := demo.Claim(dir, names(), truth.Frame, truth); err != nil {
		return table.Table{}, err
	}
	placed := contactsOf(slices.Concat(r.Inside, r.Scalp))
	for name, write := range map[string]func(io.Writer) error{
		demo.ContactsName: func(w io.Writer) error { return contacts.Write(w, placed) },
		recordingName:     func(w io.Writer) error { return edf.Write(w, recording.Header, recording.Data) },
		coursesName:       func(w io.Writer) error { return writeCourses(w, recording) },
		fieldsName:        fields(recording).Write,
	} {
		if err := atomicfile.Write(filepath.Join(dir, name), write); err != nil {
			return table.Table{}, err
		}
	}
	c := casefile.New("Simulation")
	c.Simulated, c.Implantation = true, casefile.NewImplantation(demo.ContactsName, r.Anatomy.OwnFrame(), placed)
	c.Implantation.Path = filepath.Join(dir, demo.ContactsName)
	for _, path := range r.Paths {
		path, err = filepath.Abs(path)
		if err == nil {
			c.Anatomy = append(c.Anatomy, path)
		}
	}
	if r.HeadDir != "" {
		c.Head, _ = filepath.Abs(r.HeadDir) // it fails only as that of dir would have
	}
	c.Settings.Sources.Skull80 = r.Skull80
	if err := demo.AddRecording(ctx, &c, filepath.Join(dir, recordingName)); err != nil {
		return table.Table{}, err
	}
	c.View.Recording = c.Recordings[0].ID
	first := scenario.Patches[0]
	if span, ok := first.Seizure(); ok && span.To < float64(scenario.Seconds) {
		demo.AddSeizure(&c, patient.Seizure{Onset: span.From, End: span.To, Baseline: eeg.Span{To: first.From}})
	}
	return truth.table(), casefile.Save(filepath.Join(dir, caseName), c)
}

func numbers(values ...float64) (cells []string) {
	for _, v := range values {
		cells = append(cells, table.Number(v))
	}
	return cells
}

// fields lists the µV that each mV of a patch's course puts on each channel.
func fields(r *simulate.Recording) table.Table {
	t := table.Table{Header: []string{"channel"}}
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
