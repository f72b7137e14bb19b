package wire

import (
	pb "github.com/schedlab/schedlab/gen/schedlab/v1"
	"github.com/schedlab/schedlab/internal/study"
)

func encodeCommand(c *study.Command) *pb.Command {
	if c == nil {
		return nil
	}
	m := &pb.Command{Args: c.Args, Folder: []byte(c.Dir), OptionsJson: string(c.Options), Proves: c.Proves}
	for _, f := range c.Files {
		m.Files = append(m.Files, &pb.File{Path: []byte(f.Path), Sha256: f.SHA256, Executable: f.Executable, Content: f.Content})
	}
	return m
}

// DecodeCommand converts the command of an entry.
func DecodeCommand(m *pb.Command) *study.Command {
	c := &study.Command{Args: m.GetArgs(), Dir: string(m.GetFolder()), Options: []byte(m.GetOptionsJson()), Proves: m.GetProves()}
	for _, f := range m.GetFiles() {
		c.Files = append(c.Files, study.CommandFile{
			Path: string(f.GetPath()), SHA256: f.GetSha256(), Executable: f.GetExecutable(), Content: f.GetContent(),
		})
	}
	return c
}
