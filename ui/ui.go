// Package ui is the window. It is the only package that imports Fyne.
package ui

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"ictus/assets"
	"ictus/internal/version"
)

const appID = "org.ictus.Ictus"

const usage = `Usage: ictus [RECORDING... | CASE.ictus | FOLDER | --demo | --version]

Opens a recording with its case, a saved case, a BIDS folder, or the simulated demo patient.
Further recordings are added to the first one's case.
`

// Main runs the program with its arguments and returns its exit code.
func Main(args []string) int {
	demo := false
	var paths []string
	for i, arg := range args {
		if arg == "--" {
			paths = append(paths, args[i+1:]...)
			break
		}
		switch {
		case arg == "--demo":
			demo = true
		case arg == "--version":
			say(os.Stdout, "Ictus "+version.String()+"\n")
			return 0
		case arg == "--help" || arg == "-h":
			say(os.Stdout, usage)
			return 0
		case arg == "" || arg[0] == '-':
			say(os.Stderr, fmt.Sprintf("ictus: unknown option %q\n%s", arg, usage))
			return 2
		default:
			paths = append(paths, arg)
		}
	}
	if demo && paths != nil {
		say(os.Stderr, "ictus: --demo takes no file\n"+usage)
		return 2
	}
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		alert(errNoDisplay)
		return 1
	}

	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(40) // the heap is mostly samples and pixels, so collecting it costs little
	}
	app.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: "Ictus", Version: version.Number, Icon: fyne.NewStaticResource("icon.png", assets.Icon()),
		Migrations: map[string]bool{"fyneDo": true},
	})
	a := app.NewWithID(appID)
	w, err := showWindow(a)
	if err != nil {
		alert(err)
		return 1
	}
	a.Lifecycle().SetOnStarted(func() {
		if demo {
			w.openDemo()
		} else if paths != nil {
			w.open(paths...)
		}
	})
	defer func() { _ = w.closeCase() }() // so that even a panic within Fyne saves the case
	a.Run()
	if err := w.closeCase(); err != nil { // a signal ends the program without asking
		alert(err)
		return 1
	}
	return 0
}
