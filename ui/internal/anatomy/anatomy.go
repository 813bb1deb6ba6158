// Package anatomy holds the dialogs that bring a brain, contacts and a scan into a
// case.
package anatomy

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"ictus/internal/casefile"
	"ictus/internal/simulation/demo"
	"ictus/internal/study/imaging"
	"ictus/ui/internal/host"
)

// BrainItems offers the ways to choose the anatomy.
func BrainItems(h *host.Host) []*fyne.MenuItem {
	own := len(h.State().Content.Anatomy) > 0
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Open a FreeSurfer or other folder…", func() { AskFolder(h) }),
		fyne.NewMenuItem("Open an MRI or a surface…", func() { h.AskFile("Open a NIfTI, MGZ or GIFTI file", func(path string) { Open(h, path) }) }),
		{Label: "Add a file to this anatomy…", Disabled: !own, Action: func() {
			h.AskFile("Add an MRI, a segmentation or a surface", func(path string) { Open(h, slices.Concat(h.State().Content.Anatomy, []string{path})...) })
		}},
		host.Item("Use the template", !own, func() { Open(h) }),
	}
}

// AskFolder asks for the folder of the patient's anatomy and opens it.
func AskFolder(h *host.Host) {
	h.AskFolder("Open the patient's anatomy folder", "", func(path string) { Open(h, path) })
}

// Open shows the case on the anatomy at some paths, or with none on the template.
// Contacts that are already there are then checked on it.
func Open(h *host.Host, paths ...string) {
	var opened *imaging.Anatomy
	runOriented(h, "Opening the anatomy", func(ctx context.Context) (err error) {
		opened, err = h.Session.SetAnatomy(ctx, paths...)
		return err
	}, func() {
		h.Show("brain", false)
		if len(h.State().Implantation.Contacts) > 0 {
			CheckContacts(h, opened.Notes...)
		} else {
			h.Inform("The patient's anatomy is open", opened.Notes...)
		}
	})
}

// withAnatomy goes on once the anatomy is there.
func withAnatomy(h *host.Host, title string, then func(*imaging.Anatomy)) {
	if a := h.State().Anatomy(); !a.Pending {
		if !h.Fail(title, a.Err) {
			then(a.Value)
		}
		return
	}
	h.Go(func() func() {
		h.Session.Wait()
		return func() { withAnatomy(h, title, then) }
	})
}

// Place opens the slices with the panel for placing electrodes, or closes it.
func Place(h *host.Host, on bool) {
	if !on || h.Try(h.Session.ReadOnly) {
		h.Placing = on
		h.Show("slices", on)
	}
}

// ScanItems offers what can be done about the post-implantation scan.
func ScanItems(h *host.Host) []*fyne.MenuItem {
	st := h.State()
	ask := func(aligned bool) func() {
		return func() {
			h.AskFile("Open the CT or MRI taken after implantation", func(path string) {
				loadScan(h, aligned, func() (string, error) { return path, nil })
			})
		}
	}
	items := []*fyne.MenuItem{
		fyne.NewMenuItem("Load a CT or MRI and align it…", ask(false)),
		fyne.NewMenuItem("Load one that is already aligned…", ask(true)),
	}
	if st.Simulated && len(st.Content.Anatomy) == 0 {
		items = append(items, fyne.NewMenuItem("Simulate a CT of the demo patient", func() {
			loadScan(h, false, func() (string, error) { return demo.WriteCT(filepath.Dir(h.Session.Path)) })
		}))
	}
	return append(items, &fyne.MenuItem{Label: "Remove the scan", Disabled: st.Content.Scan.Path == "", Action: func() { h.Try(h.Session.JudgeScan(false)) }})
}

func loadScan(h *host.Host, aligned bool, find func() (string, error)) {
	withAnatomy(h, "Cannot load the scan", func(a *imaging.Anatomy) {
		if a.Template && !h.State().Simulated {
			h.Fail("Cannot load the scan", errors.New("a scan is aligned to the patient's own T1: open the patient's anatomy first"))
			return
		}
		runOriented(h, "Aligning the scan", func(ctx context.Context) error {
			path, err := find()
			if err != nil {
				return err
			}
			return h.Session.LoadScan(ctx, a, path, aligned)
		}, func() { Place(h, true) })
	})
}

// ContactItems offers the ways to get the contacts' positions.
func ContactItems(h *host.Host) []*fyne.MenuItem {
	none := len(h.State().Implantation.Contacts) == 0
	return []*fyne.MenuItem{
		fyne.NewMenuItem("Load a table of positions…", func() { AskContacts(h) }),
		fyne.NewMenuItem("Place electrodes on a CT or MRI…", func() { Place(h, true) }),
		{Label: "Check names and frame…", Disabled: none, Action: func() { CheckContacts(h) }},
		{Label: "Remove the positions", Disabled: none, Action: func() { h.Try(h.Session.SetContacts(casefile.Implantation{}, nil)) }},
		host.Submenu("Second implantation", SecondImplantationItems(h)...),
	}
}
