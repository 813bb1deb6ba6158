package atomicfile

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// rename waits about two seconds for a file that is open elsewhere, since Windows
// will not replace it. Virus scanners and indexers hold every new file for a moment.
func rename(from, to string) error {
	for pause := 4 * time.Millisecond; ; pause *= 2 {
		err := os.Rename(from, to)
		if !errors.Is(err, windows.ERROR_ACCESS_DENIED) && !errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
			return err
		}
		if pause > 2*time.Second {
			return errors.New("it is open in another program, or read-only: close it there, or choose another name")
		}
		time.Sleep(pause)
	}
}
