package ui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/review"
	"ictus/internal/signals"
	"ictus/internal/simulation/demo"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/channels"
	"ictus/ui/internal/host"
	"ictus/ui/internal/sidebar"
)

const mostRecent = 8

func (w *window) askOpen() {
	w.AskFile("Open a recording or a case", func(path string) { w.open(path) })
}

// open opens a recording, a case or a folder, and adds any further recordings to it.
func (w *window) open(paths ...string) {
	if info, err := os.Stat(paths[0]); err == nil && info.IsDir() {
		w.openFolder(paths[0])
		return
	}
	w.Go(func() func() {
		holders := review.CasesHolding(paths[0])
		return func() {
			if len(holders) == 0 {
				w.openPath(paths[0], 0, paths[1:])
			} else {
				w.offerHolders(holders, paths)
			}
		}
	})
}

// openPath opens a case, or a recording's own case. It turns to the recording with that ID, unless it is 0.
func (w *window) openPath(path string, recording int, more []string) {
	w.load(filepath.Base(path), func(ctx context.Context) (*review.Session, error) {
		session, err := review.Open(ctx, path)
		if err == nil && recording != 0 {
			session.ShowRecording(recording)
		}
		return session, err
	}, func(session *review.Session) { w.adopt(session, more) })
}

// offerHolders offers the cases that already hold a recording, so that it is not marked twice.
func (w *window) offerHolders(holders []review.ExistingCase, paths []string) {
	const mostOffered = 3
	answers := []host.Answer{{Text: "Start a new case", Action: func() { w.openPath(paths[0], 0, paths[1:]) }}}
	var names []string
	for _, holder := range holders[:min(len(holders), mostOffered)] {
		names = append(names, fmt.Sprintf("%s (%s)", holder.Label, filepath.Base(holder.Path)))
		answers = append(answers, host.Answer{Text: "Open " + host.Fit(holder.Label, 140), Action: func() { w.openPath(holder.Path, holder.Recording, paths[1:]) }})
	}
	w.Choose("This recording is already in a case",
		fmt.Sprintf("%s belongs to %s, which holds its marks. A new case would start without them.", filepath.Base(paths[0]), strings.Join(names, " and to ")), answers...)
}

func (w *window) openDemo() { w.openSimulated("the demo", demo.Ensure) }

func (w *window) openSecondDemo() { w.openSimulated("the demo with artefacts", demo.EnsureSecond) }

// openSimulated opens the case whose path ensure returns, which may first have to simulate it.
func (w *window) openSimulated(name string, ensure func(context.Context) (string, error)) {
	w.load(name, func(ctx context.Context) (*review.Session, error) {
		path, err := ensure(ctx)
		if err != nil {
			return nil, err
		}
		return review.Open(ctx, path)
	}, func(session *review.Session) { w.adopt(session, nil) })
}

// load keeps the open case until the new one is known to be good.
func (w *window) load(name string, open func(context.Context) (*review.Session, error), opened func(*review.Session)) {
	if w.opening {
		return
	}
	w.opening = true
	w.Say("Opening " + name + "…")
	w.Go(func() func() {
		session, err := engine.Job[review.Session]{Run: open}.Do(context.Background())
		return func() {
			w.opening = false
			w.Say("")
			if damage, ok := errors.AsType[*casefile.DamagedError](err); ok && !damage.Previous.IsZero() {
				w.offerPrevious(damage, func() { w.load(name, open, opened) })
			} else if !w.Fail("Cannot open "+name, err) {
				opened(session)
			}
		}
	})
}

func (w *window) offerPrevious(damage *casefile.DamagedError, reopen func()) {
	question := fmt.Sprintf("%s cannot be read: %v.\n\nIts previous version, of %s, lacks only the last save. The damaged file will be kept in the folder %s.",
		filepath.Base(damage.Path), damage.Cause, damage.Previous.Format("2 January 2006 at 15:04"), filepath.Base(casefile.DataDir(damage.Path)))
	w.Choose("The case is damaged", question, host.Answer{Text: "Open the previous version", Action: func() {
		if !w.Fail("Cannot go back to the previous version", review.Restore(damage.Path)) {
			reopen()
		}
	}})
}

func (w *window) adopt(session *review.Session, more []string) {
	if w.Session != nil && w.Session.ReadOnly == nil && signals.SameFile(w.Session.Path, session.Path) {
		if shown := session.State().View.Recording; shown != w.State().View.Recording {
			w.Session.ShowRecording(shown)
		}
		w.Try(session.Close())
		w.Say("That case is already open")
		w.addRest(more)
		return
	}
	if w.Session != nil && !w.canCloseAtOnce() {
		// The new case is opened again once the user has answered, and so holds no lock meanwhile.
		w.Try(session.Close())
		w.leave(func() {
			_ = w.closeCase() // the user has accepted what it loses
			w.showPage(w.welcome())
			w.reopen(session, more)
		})
		return
	}
	w.Try(w.closeCase())
	w.Session = session
	session.OnChange(w.Changed)
	w.work = newWorkspace(w)
	w.showPage(w.work.content)
	w.Window.Canvas().Focus(w.work.traces.Plot)
	w.remember(session.Path)
	host.BrowseFrom(w.State().Recording().Path)
	w.addRest(more)
	if session.Started {
		w.Enqueue(func() { w.askLabel("A new case: what is it called?") })
	}
	w.Enqueue(func() { w.Inform("About this case", session.Notes...) })
	if session.Contacts != "" {
		w.Enqueue(func() { anatomy.LoadContacts(w.Host, session.Contacts) })
	} else if session.Started {
		channels.OfferCheck(w.Host) // with contacts, it follows their check
	}
	if session.Started {
		sidebar.OfferNotedSeizures(w.Host)
	}
	if montaged, err := w.State().Montaged(); session.ReadOnly != nil {
		w.Fail("Read-only case", session.ReadOnly)
	} else if err == nil && len(montaged.Header().Warnings) > 0 {
		w.Say(strings.Join(montaged.Header().Warnings, " "))
	}
}

func (w *window) addRest(paths []string) {
	if paths = slices.DeleteFunc(paths, w.Session.UsesFile); len(paths) > 0 {
		sidebar.AddPaths(w.Host, paths...)
	}
}

func (w *window) recent() []string { return w.app.Preferences().StringList(recentPreference) }

func (w *window) remember(path string) {
	others := slices.DeleteFunc(slices.Clone(w.recent()), func(p string) bool { return p == path })
	w.app.Preferences().SetStringList(recentPreference, append([]string{path}, others[:min(len(others), mostRecent-1)]...))
}

func (w *window) closeCase() error {
	if w.Session == nil {
		return nil
	}
	w.work.close()
	w.DropQueue()
	err := w.Session.Close()
	// The views keep the closed case, since frames of theirs may still be on the way.
	w.Host = &host.Host{Frame: w, Window: w.Window, Post: w.Post, Theme: w.Theme}
	w.status.host, w.work = w.Host, nil
	return err
}

func (w *window) showWelcome() {
	w.leave(func() {
		w.Try(w.closeCase())
		w.showPage(w.welcome())
	})
}

// reopen opens a case that was closed again before it was shown, with what its first opening found.
func (w *window) reopen(first *review.Session, more []string) {
	w.load(filepath.Base(first.Path), func(ctx context.Context) (*review.Session, error) { return review.Open(ctx, first.Path) },
		func(session *review.Session) {
			session.Started, session.Notes, session.Contacts = first.Started, first.Notes, first.Contacts
			w.adopt(session, more)
		})
}
