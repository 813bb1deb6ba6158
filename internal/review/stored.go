package review

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"ictus/internal/atomicfile"
)

// storedName names a file after its contents, so that damage shows and no file that
// the undo history refers to is ever replaced.
func storedName(prefix string, data []byte) string {
	return fmt.Sprintf("%s-%.8x.json", prefix, sha256.Sum256(data))
}

// store writes a result that the case refers to into its data folder.
func store[T any](dir, prefix string, value *T) (name string, err error) {
	data, err := json.Marshal(value)
	if err != nil {
		return "", fmt.Errorf("cannot store the result: %w", err)
	}
	name = storedName(prefix, data)
	return name, atomicfile.WriteBytes(filepath.Join(dir, name), data)
}

// retrieve reads what store wrote. It is nil where the file is missing or damaged.
func retrieve[T any](dir, prefix, name string) *T {
	data, err := os.ReadFile(filepath.Join(dir, filepath.Base(name)))
	value := new(T)
	if err != nil || storedName(prefix, data) != name || json.Unmarshal(data, value) != nil {
		return nil
	}
	return value
}
