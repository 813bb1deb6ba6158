package ui

import (
	"errors"

	"ictus/formats/nifti"
	"ictus/internal/casefile"
	"ictus/internal/engine"
	"ictus/internal/review"
	"ictus/ui/internal/anatomy"
	"ictus/ui/internal/components"
	"ictus/ui/internal/depth"
	"ictus/ui/internal/host"
	"ictus/ui/internal/sidebar"
	"ictus/ui/internal/simulator"
	"ictus/ui/internal/spikes"
	"ictus/ui/internal/traces"
	"ictus/ui/internal/video"
)

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// ActionFor implements host.Frame.
func (w *window) ActionFor(err error) (string, func()) {
	h := w.Host
	if missing, ok := errors.AsType[*review.MissingError](err); ok {
		return "Locate it…", func() { sidebar.Locate(h, missing.Recording) }
	}
	if conflict, ok := errors.AsType[*nifti.ConflictError](err); ok {
		return "Say which is right…", func() { anatomy.AskOrientation(h, conflict, h.Session.Retry) }
	}
	for _, remedy := range []func(*host.Host, error) (string, func()){depth.ActionFor, simulator.ActionFor} {
		if label, action := remedy(h, err); action != nil {
			return label, action
		}
	}
	switch need, _ := errors.AsType[review.Need](err); {
	case need.Mark() != "":
		return "Mark " + string(need.Mark()), func() { w.startMark(need.Mark()) }
	case need == review.NeedContacts:
		return "Load contacts…", func() { anatomy.AskContacts(h) }
	case need == review.NeedGroup:
		return "Show one seizure", func() { toggleGroup(h) }
	case need == review.NeedCheck:
		return "It is right", func() { h.Try(h.Session.JudgeScan(true)) }
	case need == review.NeedMRI, need == review.NeedCortex, is[*review.AnatomyError](err):
		return "Open anatomy…", func() { anatomy.AskFolder(h) }
	case is[*review.FrameError](err):
		return "Choose their frame…", func() { anatomy.CheckContacts(h) }
	case need == review.NeedVideo, is[*video.Error](err):
		return "Load a video…", func() { video.Ask(h) }
	case need == review.NeedComponents:
		return "Compute ICA…", func() { components.Ask(h) }
	case need == review.NeedRecompute, need == review.NeedStored:
		return "Compute again", func() { components.Recompute(h) }
	case need == review.NeedTicks, need == review.NeedTwoTicks:
		return "Show the cards", func() {
			h.UpdateView(func(v *casefile.View) { v.Components.Order = casefile.ByScore })
			h.Show("cards", false)
		}
	case need == review.NeedChannels:
		return "Use the selected channels", func() { components.GraphSelected(h) }
	case need == review.NeedSpikes, need == review.NeedRedetect, need == review.NeedTypes:
		return "Detect spikes…", func() { spikes.Ask(h) }
	case need == review.NeedEvent:
		return "Go to the next", func() { spikes.First(h) }
	case need == review.NeedEvents:
		return "Show all spikes", func() { h.Session.SelectType(0, "") }
	case need == review.NeedSecondImplantation:
		return "Load it…", func() { anatomy.AskSecondImplantation(h) }
	case is[*review.DisplayError](err):
		return "Show the recording", func() { traces.ShowSignals(h, casefile.AsRecorded) }
	case is[*review.ReadError](err):
		return "Try again", h.Session.Reconnect
	case errors.Is(err, engine.ErrCancelled):
		return "Compute it", h.Session.Retry
	}
	return "", nil
}
