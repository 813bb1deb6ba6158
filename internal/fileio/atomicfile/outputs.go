package atomicfile

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Output is a file to be written.
type Output struct {
	Name  string
	Write func(io.Writer) error
}

// WriteOutputs writes files into a folder, which it makes. It writes none of them
// if one would replace a file that protected reports.
func WriteOutputs(dir string, outputs []Output, protected func(path string) bool) error {
	for _, o := range outputs {
		if path := filepath.Join(dir, o.Name); protected(path) {
			return fmt.Errorf("%s is one of the inputs and is never written over: choose another folder", path)
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder: %w", err)
	}
	for _, o := range outputs {
		if err := Write(filepath.Join(dir, o.Name), o.Write); err != nil {
			return err
		}
	}
	return nil
}
