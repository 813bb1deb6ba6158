package casefile

import (
	"fmt"
	"path/filepath"
)

// migrate brings a case that was just read up to the present format. What needs the
// recordings themselves is left to the session, which MigratedFrom tells.
func (c *Case) migrate() {
	if c.Format == Version {
		return
	}
	c.MigratedFrom = c.Format
	c.Format = Version
	for i := range c.Recordings {
		c.Recordings[i].FirstNames = true
	}
	c.FileNames = true // its tables had them
	c.keepReleasedCameras()
	c.keepReleasedResults()
}

// keepReleasedResults keeps the results of a format 1 case as they were shown. Its analyses
// took the montage on screen, and the latency that the time cursor was in.
func (c *Case) keepReleasedResults() {
	c.Settings.AnalysisMontage = c.Settings.Montage
	c.View.Results.Latency = c.latencyAtCursor(c.View)
	for i, pin := range c.Pins {
		c.Pins[i].View.Results.Latency = c.latencyAtCursor(pin.View)
		if pin.Montage != c.Settings.Montage {
			c.Pins[i].AnalysisMontage = pin.Montage
		}
	}
}

func (c *Case) latencyAtCursor(v View) float64 {
	for _, m := range c.Marks {
		if m.Kind == Onset && m.Seizure == v.Seizure && v.HasCursor {
			if latency, mapped := c.Settings.LatencyAt(v.Cursor - m.From); mapped {
				return latency
			}
		}
	}
	return 0
}

// Original returns where a case's file is kept as it was in an earlier format, so
// that the release which wrote it can still open it.
func Original(path string, format int) string {
	return filepath.Join(DataDir(path), fmt.Sprintf("%s%d.json", originalPrefix, format))
}

const originalPrefix = "format-"
