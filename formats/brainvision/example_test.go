package brainvision_test

import (
	"fmt"

	"ictus/formats/brainvision"
)

func ExampleOpen() {
	recording, err := brainvision.Open("seizure.vhdr")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer recording.Close()
	fmt.Println(recording.Header().Duration())
	// Output: the file does not exist: check its name, and that its drive is connected
}
