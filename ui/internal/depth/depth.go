// Package depth holds views of the window.
package depth

import (
	"fyne.io/fyne/v2"

	"ictus/ui/internal/host"
)

// Views returns the views.
func Views(*host.Host) []host.View { return nil }

// Items returns the commands for the Analysis menu.
func Items(*host.Host) []*fyne.MenuItem { return nil }

// Remedy returns the action that cures one of these views' errors, or "" and nil.
func Remedy(*host.Host, error) (string, func()) { return "", nil }
