package channels

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"ictus/analysis/eeg"
	"ictus/ui/internal/host"
)

const (
	// A contact is a disc of discSize in a square of cellSize.
	cellSize, discSize = 27, 19
	// longestRow is the most contacts on one line of a diagram.
	longestRow = 20
	// mostDrawn bounds a diagram, since a file may have thousands of like inputs.
	mostDrawn = 256
)

// diagram draws channels as numbered discs, a grid in its rows, with a line between the two
// contacts of each pair. A channel that is in no pair is hollow.
func diagram(channels []eeg.Channel, numbers []int, pairs [][2]string) fyne.CanvasObject {
	channels = channels[:min(len(channels), mostDrawn)]
	centres := map[string]fyne.Position{}
	var size fyne.Size
	for i, cell := range cells(channels, numbers) {
		centres[channels[i].Name] = fyne.NewPos(cellSize*(float32(cell[0])+0.5), cellSize*(float32(cell[1])+0.5))
		size = size.Max(fyne.NewSize(cellSize*float32(cell[0]+1), cellSize*float32(cell[1]+1)))
	}
	drawing := container.NewWithoutLayout()
	paired := map[string]bool{}
	for _, pair := range pairs {
		from, hasFirst := centres[pair[0]]
		to, hasSecond := centres[pair[1]]
		if hasFirst || hasSecond {
			paired[pair[0]], paired[pair[1]] = true, true
		}
		if hasFirst && hasSecond {
			drawing.Add(&canvas.Line{Position1: from, Position2: to, StrokeWidth: 2, StrokeColor: theme.Color(theme.ColorNamePrimary)})
		}
	}
	for i, c := range channels {
		drawing.Objects = append(drawing.Objects, disc(centres[c.Name], numbers[i], paired[c.Name] || c.Pair[0] != "")...)
	}
	return host.Sized(size.Width, size.Height, drawing)
}

// cells gives each channel's column and row. The numbers are in rising order.
func cells(channels []eeg.Channel, numbers []int) [][2]int {
	places := make([][2]int, len(channels))
	for i, c := range channels {
		places[i] = [2]int{i % longestRow, i / longestRow}
		if c.Columns > 0 && c.Columns <= longestRow && numbers[0] > 0 && numbers[len(channels)-1]-numbers[0] < mostDrawn {
			places[i] = [2]int{(numbers[i] - 1) % c.Columns, (numbers[i]-1)/c.Columns - (numbers[0]-1)/c.Columns}
		}
	}
	return places
}

func disc(centre fyne.Position, number int, paired bool) []fyne.CanvasObject {
	fill, ink := theme.Color(theme.ColorNameOverlayBackground), theme.Color(theme.ColorNameForeground)
	rim := theme.Color(theme.ColorNamePlaceHolder)
	if paired {
		fill, ink = theme.Color(theme.ColorNamePrimary), theme.Color(theme.ColorNameForegroundOnPrimary)
		rim = fill
	}
	corner := centre.SubtractXY(discSize/2.0, discSize/2.0)
	circle := &canvas.Circle{Position1: corner, Position2: corner.AddXY(discSize, discSize), FillColor: fill, StrokeColor: rim, StrokeWidth: 1}
	label := &canvas.Text{Text: strconv.Itoa(number), Color: ink, TextSize: 10, Alignment: fyne.TextAlignCenter}
	label.Move(corner)
	label.Resize(fyne.NewSquareSize(discSize))
	return []fyne.CanvasObject{circle, label}
}
