package ui

import (
	"errors"
	"fmt"
	"runtime"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver"
)

const withoutWindow = "ictus-batch runs the analyses and draws figures without one"

var errNoDisplay = errors.New("there is no display to open a window on. " + withoutWindow)

// showWindow opens the window. Where it cannot, Fyne would panic, or run on with nothing to see.
func showWindow(a fyne.App) (w *window, err error) {
	defer func() {
		if fault := recover(); strings.HasPrefix(fmt.Sprint(fault), "NotInitialized") { // from GLFW
			err = errNoDisplay
		} else if fault != nil {
			panic(fault)
		}
	}()
	w = newWindow(a, fyne.Do)
	w.Window.Show()
	if native, ok := w.Window.(driver.NativeWindow); ok {
		native.RunNative(func(handle any) { // one type for each system
			switch handle {
			case driver.X11WindowContext{}, driver.WaylandWindowContext{}, driver.WindowsWindowContext{}, driver.MacWindowContext{}:
				err = noOpenGL()
			}
		})
	}
	return w, err
}

func noOpenGL() error {
	cure := "Install Mesa's software driver (on Debian and Ubuntu, libgl1-mesa-dri), and turn on GLX in the remote desktop's server."
	switch runtime.GOOS {
	case "windows":
		cure = "This is usual on a remote desktop or a virtual machine. Put Mesa's software opengl32.dll in the folder of ictus.exe: that needs no administrator."
	case "darwin":
		cure = "Run Ictus on the Mac itself, and not in a virtual machine."
	}
	return fmt.Errorf("the window cannot open, because this display offers no OpenGL 2.1.\n\n%s The manual's page docs/guide/install.md has the steps.\n\n"+
		"ictus-batch runs the analyses and draws figures without OpenGL", cure)
}
