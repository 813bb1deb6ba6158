package ui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ictus/internal/review"
	"ictus/internal/review/casefile"
	"ictus/internal/review/demo"
	"ictus/internal/review/engine"
	"ictus/ui/internal/anatomy"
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
	w.load(filepath.Base(paths[0]), func(ctx context.Context) (*review.Session, error) { return review.Open(ctx, paths[0]) }, paths[1:])
}

func (w *window) openDemo() {
	w.load("the demo", func(ctx context.Context) (*review.Session, error) {
		path, err := demo.Ensure(ctx)
		if err != nil {
			return nil, err
		}
		return review.Open(ctx, path)
	}, nil)
}

// load keeps the open case until the new one is known to be good.
func (w *window) load(name string, open func(context.Context) (*review.Session, error), more []string) {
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
				w.offerPrevious(damage, func() { w.load(name, open, more) })
			} else if !w.Fail("Cannot open "+name, err) {
				w.adopt(session, more)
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
	if w.Session != nil && w.Session.ReadOnly == nil && review.SameFile(w.Session.Path, session.Path) {
		if shown := session.State().View.Recording; shown != w.State().View.Recording {
			w.Session.ShowRecording(shown)
		}
		w.Try(session.Close())
		w.Say("That case is already open")
		w.addRest(more)
		return
	}
	if w.Session != nil {
		if err := w.Session.Flush(); err != nil {
			w.Try(session.Close())
			w.Fail("The open case is not saved", fmt.Errorf("%w. It stays open, so that nothing is lost", err))
			return
		}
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
	w.Enqueue(func() { w.Inform("A case was started", session.Notes...) })
	if session.Contacts != "" {
		w.Enqueue(func() { anatomy.LoadContacts(w.Host, session.Contacts) })
	}
	if source, err := w.State().Source(); session.ReadOnly != nil {
		w.Fail("Read-only case", session.ReadOnly)
	} else if err == nil && len(source.Header().Warnings) > 0 {
		w.Say(strings.Join(source.Header().Warnings, " "))
	}
}

func (w *window) addRest(paths []string) {
	if paths = slices.DeleteFunc(paths, w.Session.Holds); len(paths) > 0 {
		sidebar.AddPaths(w.Host, paths...)
	}
}

func (w *window) recent() []string { return w.app.Preferences().StringList(recentPreference) }

func (w *window) remember(path string) {
	others := slices.DeleteFunc(slices.Clone(w.recent()), func(p string) bool { return p == path })
	w.app.Preferences().SetStringList(recentPreference, append([]string{path}, others[:min(len(others), mostRecent-1)]...))
}

// leave saves the case and goes on, but asks first where the save fails.
func (w *window) leave(then func()) {
	if w.Session != nil {
		w.work.saveLayout()
		if err := w.Session.Flush(); err != nil {
			w.Choose("The case is not saved", review.Sentence(err)+"\n\nFree some space or reconnect the drive, and Ictus will save it. Closing now loses the latest edits.",
				host.Answer{Text: "Close anyway", Action: then})
			return
		}
	}
	then()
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
