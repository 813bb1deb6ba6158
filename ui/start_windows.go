package ui

import (
	"fmt"
	"os"
	"strings"

	"golang.org/x/sys/windows"

	"ictus/internal/review"
)

// say writes the text, or shows it where there is nowhere to write: ictus.exe has no console.
func say(to *os.File, text string) {
	if _, err := fmt.Fprint(to, text); err != nil {
		messageBox(text, windows.MB_ICONINFORMATION)
	}
}

// alert reports a failure that the window cannot show.
func alert(err error) {
	fmt.Fprintf(os.Stderr, "ictus: %v.\n", err)
	messageBox(review.Sentence(err)+".", windows.MB_ICONERROR)
}

func messageBox(text string, icon uint32) {
	text = strings.ReplaceAll(text, "\x00", "")
	_, _ = windows.MessageBox(0, windows.StringToUTF16Ptr(text), windows.StringToUTF16Ptr("Ictus"), icon|windows.MB_SETFOREGROUND) // nothing is left to try
}
