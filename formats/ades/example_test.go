package ades_test

import (
	"fmt"

	"ictus/formats/ades"
)

func ExampleOpen() {
	recording, err := ades.Open("seizure.ades")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer recording.Close()
	fmt.Println(recording.Header().Duration())
	// Output: the file does not exist: check its name, and that its drive is connected
}
