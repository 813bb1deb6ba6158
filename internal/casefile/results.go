package casefile

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"ictus/internal/fileio/atomicfile"
)

// Results keeps the slow results that a case refers to, as files in its data folder.
// One that cannot be written, as on a full disk, stays in memory until it can be.
type Results struct {
	dir string

	mu        sync.Mutex
	unwritten map[string][]byte
}

// NewResults returns those in a case's data folder.
func NewResults(dir string) *Results { return &Results{dir: dir, unwritten: map[string][]byte{}} }

// storedName names a file after its contents, so that damage shows and no file that
// the undo history refers to is ever replaced.
func storedName(prefix string, data []byte) string {
	return fmt.Sprintf("%s-%.8x.json", prefix, sha256.Sum256(data))
}

// Store keeps a result, and returns the name by which the case refers to it.
func Store[T any](results *Results, prefix string, value *T) (name string, err error) {
	data, err := json.Marshal(value)
	if err != nil {
		return "", fmt.Errorf("cannot store the result: %w", err)
	}
	name = storedName(prefix, data)
	results.mu.Lock()
	results.unwritten[name] = data
	results.mu.Unlock()
	_ = results.Flush() // the next save tries again, and reports a failure
	return name, nil
}

// Flush writes the results that are only in memory.
func (r *Results) Flush() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for name, data := range r.unwritten {
		if err := atomicfile.WriteBytes(filepath.Join(r.dir, name), data); err != nil {
			return fmt.Errorf("cannot save a result, which is kept in memory: %w", err)
		}
		delete(r.unwritten, name)
	}
	return nil
}

func (r *Results) Read(name string) ([]byte, error) {
	r.mu.Lock()
	data, inMemory := r.unwritten[name]
	r.mu.Unlock()
	if inMemory {
		return data, nil
	}
	return os.ReadFile(filepath.Join(r.dir, filepath.Base(name)))
}

// Retrieve reads what store kept. It is nil where the file is missing or damaged.
func Retrieve[T any](results *Results, prefix, name string) *T {
	data, err := results.Read(name)
	value := new(T)
	if err != nil || storedName(prefix, data) != name || json.Unmarshal(data, value) != nil {
		return nil
	}
	return value
}
