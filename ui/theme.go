package ui

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"ictus/internal/figure/paint"
)

// look is the user's choice of theme.
type look string

const (
	systemLook look = ""
	lightLook  look = "light"
	darkLook   look = "dark"
)

func (l look) dark(system fyne.ThemeVariant) bool {
	return l == darkLook || (l == systemLook && system == theme.VariantDark)
}

// windowTheme gives widgets the figures' colours and typeface, and packs them
// tightly enough for a 1366 x 768 screen.
type windowTheme struct {
	fyne.Theme
	look look
}

var (
	regularFont = fyne.NewStaticResource("LiberationSans-Regular.ttf", paint.FontData(false))
	boldFont    = fyne.NewStaticResource("LiberationSans-Bold.ttf", paint.FontData(true))
)

func (t *windowTheme) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Symbol || style.Monospace:
		return t.Theme.Font(style)
	case style.Bold:
		return boldFont
	}
	return regularFont
}

func (t *windowTheme) Color(name fyne.ThemeColorName, system fyne.ThemeVariant) color.Color {
	colors, variant := paint.Light(), theme.VariantLight
	if t.look.dark(system) {
		colors, variant = paint.Dark(), theme.VariantDark
	}
	switch name {
	case theme.ColorNameBackground:
		return colors.Panel
	case theme.ColorNameForeground:
		// Fyne draws a menu's keys with the low byte of 95 % of this alpha, which
		// for a fully opaque colour leaves them almost invisible.
		r, g, b, _ := colors.Ink.RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 65400}
	case theme.ColorNamePrimary:
		return colors.Accent
	case theme.ColorNameForegroundOnPrimary:
		return colors.Background
	case theme.ColorNameInputBackground: // a slider's track too
		return colors.Pick(0xe2e6ec, 0x3a424f)
	case theme.ColorNameButton: // it must show on a dialog too
		return colors.Pick(0xdfe3e9, 0x3e4756)
	case theme.ColorNameSeparator:
		return colors.Grid
	case theme.ColorNameOverlayBackground, theme.ColorNameMenuBackground:
		return colors.Pick(0xfafbfc, 0x282e38)
	case theme.ColorNameInputBorder, theme.ColorNameDisabled:
		return colors.Pick(0xa3abb6, 0x68717f)
	case theme.ColorNamePlaceHolder:
		return colors.Muted
	case theme.ColorNameWarning:
		return colors.Warning
	case theme.ColorNameError:
		return colors.Pick(0xc01c28, 0xff8585)
	}
	return t.Theme.Color(name, variant)
}

func (t *windowTheme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return 13
	case theme.SizeNamePadding:
		return 2.5
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInlineIcon:
		return 15
	case theme.SizeNameScrollBar:
		return 8
	}
	return t.Theme.Size(name)
}
