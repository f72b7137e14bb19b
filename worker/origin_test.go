package worker

import "testing"

func TestProcessorNames(t *testing.T) {
	core := func(part string) string {
		return "processor\t: 0\nCPU implementer\t: 0x41\nCPU architecture: 8\nCPU part\t: " + part + "\n\n"
	}
	for cpuinfo, want := range map[string]string{
		"model\t\t: 1\nmodel name\t: AMD EPYC 7B13\n":                                 "AMD EPYC 7B13",
		core("0xd0c") + core("0xd0c"):                                                 "ARM implementer 0x41 part 0xd0c",
		"model name\t: ARMv8 Processor rev 1 (v8l)\n" + core("0xd0b") + core("0xd05"): "ARM implementer 0x41 part 0xd05 part 0xd0b",
		"": "",
	} {
		if got := processorIn(cpuinfo); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
