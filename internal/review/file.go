package review

import (
	"slices"
	"strings"

	"ictus/internal/casefile"
	"ictus/internal/signals"
)

type opening struct {
	file *signals.File
	err  error
}

func fileKey(r casefile.Recording) string { return strings.Join(r.Paths(), "\x00") }

// file returns a recording of the case, which is opened on first use.
func (s *Session) file(r casefile.Recording) (*signals.File, error) {
	o, ok := s.files[fileKey(r)]
	if !ok {
		o.file, o.err = signals.OpenFile(r.Path, r.Following...)
		if o.err == nil {
			if err := o.file.Verify(r); err != nil {
				_ = o.file.Close() // so that the right one can be put in its place
				o = opening{err: err}
			}
		}
		s.files[fileKey(r)] = o
	}
	if o.err != nil {
		return nil, o.err
	}
	if err := o.file.Verify(r); err != nil {
		return nil, err
	}
	return o.file, nil
}

// Reconnect opens every recording afresh, as after a drive has come back.
func (s *Session) Reconnect() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.forgetFiles()
	next := *s.State()
	s.finishMigration(&next.Content)
	next.derived = s.derive(next.Content, nil)
	s.publish(&next)
	s.engine.Retry()
}

// forgetFiles keeps the old ones open until Close, since work may be reading them.
func (s *Session) forgetFiles() {
	for _, o := range s.files {
		if o.file != nil {
			s.retired = append(s.retired, o.file)
		}
	}
	clear(s.files)
}

// UsesFile reports whether the path is the case or one of its source files, which
// no export may replace.
func (s *Session) UsesFile(path string) bool {
	st := s.State()
	own := append(st.Files(), s.Path)
	for _, montaged := range st.montaged {
		if montaged != nil {
			own = append(own, montaged.Header().Files...)
		}
	}
	return slices.ContainsFunc(own, func(p string) bool { return signals.SameFile(p, path) })
}
