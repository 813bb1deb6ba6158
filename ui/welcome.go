package ui

import (
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"ictus/assets"
	"ictus/internal/casefile"
	"ictus/internal/figure"
	"ictus/internal/fileio/eegformat"
	"ictus/ui/internal/host"
)

func logo(size float32) fyne.CanvasObject {
	img := canvas.NewImageFromResource(fyne.NewStaticResource("icon.png", assets.Icon()))
	img.FillMode = canvas.ImageFillContain
	img.SetMinSize(fyne.NewSquareSize(size))
	return img
}

func centered(text string) *widget.Label {
	return widget.NewLabelWithStyle(text, fyne.TextAlignCenter, fyne.TextStyle{})
}

func buttonRow(left, right *widget.Button) fyne.CanvasObject {
	return host.Sized(690, 40, container.NewGridWithColumns(2, left, right))
}

func (w *window) welcome() fyne.CanvasObject {
	name := widget.NewLabelWithStyle("Ictus", fyne.TextAlignCenter, fyne.TextStyle{Bold: true})
	name.SizeName = theme.SizeNameHeadingText
	open := host.Primary("Open a recording or a case…", w.askOpen)
	open.Icon = theme.FolderOpenIcon()
	page := container.NewVBox(
		logo(96), name, centered("See where a seizure starts."),
		buttonRow(open, widget.NewButtonWithIcon("Open a BIDS folder…", theme.FolderIcon(), w.askFolder)),
		centered("Or drop one on this window: "+eegformat.Names(eegformat.All())+"."),
		buttonRow(
			widget.NewButtonWithIcon("Try the simulated demo", theme.MediaPlayIcon(), w.openDemo),
			widget.NewButtonWithIcon("Try the simulated demo with artefacts", theme.MediaPlayIcon(), w.openSecondDemo),
		),
	)
	heading := host.NewCaption("Recent cases", true)
	for _, path := range w.recent() {
		if _, err := os.Stat(path); err != nil {
			continue
		}
		if heading != nil {
			page.Add(container.New(layout.NewCustomPaddedLayout(18, 0, 0, 0), heading))
			heading = nil
		}
		button := w.NewButton(host.Fit(casefile.Stem(path)+"   –   "+filepath.Dir(path), 640), theme.DocumentIcon(), path, func() { w.open(path) })
		button.Alignment = widget.ButtonAlignLeading
		page.Add(button)
	}
	return container.NewBorder(nil, centered(figure.Disclaimer), nil, nil, container.NewCenter(page))
}
