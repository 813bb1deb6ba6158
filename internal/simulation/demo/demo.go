// Package demo writes each simulated patient as recordings, contacts and a marked
// case.
package demo

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"ictus/analysis/anatomy"
	"ictus/analysis/eeg"
	"ictus/assets"
	"ictus/formats/bids"
	"ictus/formats/contacts"
	"ictus/formats/edf"
	"ictus/internal/casefile"
	"ictus/internal/fileio/atomicfile"
	"ictus/internal/parallel"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/simulation/patient"
)

// Seed is the demo's unless another is asked for.
const Seed = 1

// The names of the files in the demo's folder, besides seizure1.edf and so on.
const (
	CaseName     = "demo" + casefile.Extension
	ContactsName = "contacts.tsv"
	TruthName    = "truth.json"
	RestName     = "interictal.edf"
)

// Ensure returns the path of the user's own copy of the demo, which it writes the
// first time.
func Ensure(ctx context.Context) (string, error) { return ensure(ctx, CaseName, Write) }

// ensure keeps each patient in a folder that is named after its case.
func ensure(ctx context.Context, caseName string, write func(context.Context, string, uint64) (string, error)) (string, error) {
	user, err := casefile.UserDir()
	if err != nil {
		return "", fmt.Errorf("there is no folder to keep the demo in: %w", err)
	}
	dir := filepath.Join(user, casefile.Stem(caseName))
	if _, err := os.Stat(filepath.Join(dir, caseName)); err == nil {
		return filepath.Join(dir, caseName), nil
	}
	return write(ctx, dir, Seed)
}

// Write writes the demo into a folder and returns the case's path. It replaces an
// earlier demo there, and nothing else.
func Write(ctx context.Context, dir string, seed uint64) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	brain, err := assets.Template()
	if err != nil {
		return "", err
	}
	var ictal *patient.Patient
	var rest *patient.Rest
	var work parallel.Fallible
	work.Go(func() (err error) { ictal, err = patient.New(brain, seed); return err })
	work.Go(func() (err error) { rest, err = patient.Interictal(brain, seed); return err })
	if err := work.Wait(); err != nil {
		return "", err
	}
	truth := truthOf(ictal, rest, seed)
	names := append([]string{CaseName, ContactsName, RestName}, seizureNames(len(ictal.Seizures))...)
	if err := Claim(dir, names, truth.Frame, truth); err != nil {
		return "", err
	}
	var c casefile.Case
	work.Go(func() error { return writeEDF(filepath.Join(dir, RestName), rest.Header, rest.Data) })
	work.Go(func() (err error) {
		c, err = writeSeizures(ctx, dir, "Demo", ictal.Contacts, ictal.Seizures)
		return err
	})
	if err := work.Wait(); err != nil {
		return "", err
	}
	if err := AddRecording(ctx, &c, filepath.Join(dir, RestName)); err != nil {
		return "", err
	}
	path := filepath.Join(dir, CaseName)
	return path, casefile.Save(path, c)
}

// seizureNames returns the names of the files of so many seizures.
func seizureNames(count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = fmt.Sprintf("seizure%d.edf", i+1)
	}
	return names
}

func writeEDF(path string, header *eeg.Header, data [][]float32) error {
	return atomicfile.Write(path, func(w io.Writer) error { return edf.Write(w, header, data) })
}

// writeSeizures writes a patient's contacts and seizures into a claimed folder, and returns their marked case, unsaved.
func writeSeizures(ctx context.Context, dir, label string, placed []anatomy.Contact, seizures []patient.Seizure) (casefile.Case, error) {
	contactsPath := filepath.Join(dir, ContactsName)
	names := seizureNames(len(seizures))
	var work parallel.Fallible
	work.Go(func() error {
		return atomicfile.Write(contactsPath, func(w io.Writer) error { return contacts.Write(w, placed) })
	})
	for i, z := range seizures {
		work.Go(func() error { return writeEDF(filepath.Join(dir, names[i]), z.Header, z.Data) })
	}
	if err := work.Wait(); err != nil {
		return casefile.Case{}, err
	}
	c := casefile.New(label)
	c.Simulated = true
	c.Implantation = casefile.NewImplantation(ContactsName, anatomy.MNI152, placed)
	c.Implantation.Path = contactsPath
	for i, z := range seizures {
		if err := AddRecording(ctx, &c, filepath.Join(dir, names[i])); err != nil {
			return casefile.Case{}, err
		}
		AddSeizure(&c, z)
	}
	return c, nil
}

// AddRecording enters a recording that was just written in a case.
func AddRecording(ctx context.Context, c *casefile.Case, path string) error {
	f, err := signals.OpenFile(path)
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = review.Enter(ctx, c, f, bids.Run{})
	return err
}

// AddSeizure marks the last recording. The first seizure sets the view.
func AddSeizure(c *casefile.Case, z patient.Seizure) {
	recording := c.Recordings[len(c.Recordings)-1].ID
	seizure := casefile.Seizure{ID: c.NewID(), Recording: recording, Name: fmt.Sprintf("Seizure %d", len(c.Seizures)+1)}
	c.Seizures = append(c.Seizures, seizure)
	for _, m := range []casefile.Mark{
		{Kind: casefile.Baseline, Span: z.Baseline},
		{Kind: casefile.Onset, Span: eeg.Span{From: z.Onset, To: z.Onset}},
		{Kind: casefile.End, Span: eeg.Span{From: z.End, To: z.End}},
	} {
		m.ID, m.Recording, m.Seizure = c.NewID(), recording, seizure.ID
		c.Marks = append(c.Marks, m)
	}
	if len(c.Seizures) == 1 {
		c.View.Recording, c.View.Seizure = recording, seizure.ID
		c.View.Traces.Start, c.View.Traces.Seconds = z.Onset-5, 15
	}
}
