package signals

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"sync"
	"time"

	"ictus/internal/casefile"
)

// overwriteWatch notices when the files of an open recording are written to.
type overwriteWatch struct {
	// Opened has the files as they were at first, and infos as they were last found sound.
	Opened []fs.FileInfo

	mu sync.Mutex
	// signals are what the files are known to have held, or nil.
	signals []casefile.Signal
	infos   []fs.FileInfo
	// next spaces the looks at the files, which on a network drive are slow.
	next time.Time
	// err stays once the files are found to hold another recording.
	err error
}

func (w *overwriteWatch) expects(signals []casefile.Signal) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return signals == nil || reflect.DeepEqual(signals, w.signals)
}

func (w *overwriteWatch) expect(signals []casefile.Signal) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.signals = signals
}

// statAll has nil for a file that cannot be reached, which reading it will report.
func statAll(paths []string) []fs.FileInfo {
	infos := make([]fs.FileInfo, len(paths))
	for i, path := range paths {
		infos[i], _ = os.Stat(path)
	}
	return infos
}

// Untouched reports whether a file has the size and the time that it had, or can no longer be looked at.
func Untouched(then, now fs.FileInfo) bool {
	return now == nil || then != nil && then.Size() == now.Size() && then.ModTime().Equal(now.ModTime())
}

// checkUnchanged fails once another recording has been written over this one. Growth at
// the end is no change.
func (f *File) checkUnchanged() error {
	const idleShare = 20 // so that looking takes a twentieth of the time at most
	w := &f.Watch
	w.mu.Lock()
	defer w.mu.Unlock()
	began := time.Now()
	if w.err != nil || began.Before(w.next) {
		return w.err
	}
	infos := statAll(f.Header().Files)
	if slices.EqualFunc(w.infos, infos, Untouched) {
		w.next = began.Add(min(idleShare*time.Since(began), time.Second))
		return nil
	}
	err := f.hasSignals(w.signals)
	if fresh, openErr := OpenFile(f.paths[0], f.paths[1:]...); openErr == nil {
		if fresh.Fingerprint() != f.Fingerprint() {
			err = ErrOtherSignal
		}
		_ = fresh.Close() // it was only read
	}
	switch {
	case errors.Is(err, ErrOtherSignal):
		w.err = fmt.Errorf("%s was overwritten while it was open, and now holds another recording", filepath.Base(f.Path))
		return w.err
	case err == nil:
		w.infos = infos
	}
	return err
}
