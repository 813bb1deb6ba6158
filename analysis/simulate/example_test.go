package simulate_test

import (
	"fmt"
	"log"

	"ictus/analysis/simulate"
	"ictus/assets"
)

func ExampleDemo() {
	brain, err := assets.Template()
	if err != nil {
		log.Fatal(err)
	}
	patient, err := simulate.Demo(brain, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(patient.Seizures), "seizures on", len(patient.Contacts), "contacts")
	for _, source := range patient.Sources {
		fmt.Printf("%2.0f s  %s\n", source.DelaySeconds, source.Region)
	}
	// Output:
	// 3 seizures on 128 contacts
	//  0 s  Left Rolandic operculum
	//  4 s  Left precentral gyrus
	//  9 s  Left supplementary motor area
	// 13 s  Left inferior parietal lobule
}
