//go:build !windows

package ui

import (
	"errors"
	"fmt"
	"os"
	"os/exec"

	"ictus/internal/phrase"
)

func say(to *os.File, text string) { fmt.Fprint(to, text) }

// alert reports a failure that the window cannot show. A start from the desktop's
// menu has no terminal to read it in, and gets a dialog too.
func alert(err error) {
	fmt.Fprintf(os.Stderr, "ictus: %v.\n", err)
	if terminal, failed := os.Open("/dev/tty"); failed == nil {
		terminal.Close()
		return
	}
	if errors.Is(err, errNoDisplay) {
		return
	}
	for _, dialog := range [][]string{{"zenity", "--error", "--no-markup", "--title=Ictus", "--text"}, {"kdialog", "--title", "Ictus", "--error"}, {"xmessage", "-center"}} {
		if exec.Command(dialog[0], append(dialog[1:], phrase.Sentence(err)+".")...).Start() == nil {
			return
		}
	}
}
