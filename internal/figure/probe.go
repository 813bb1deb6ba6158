package figure

func probeViews() []View { return nil }
