package launch

// ShellWord quotes a word for a command that the user is shown, to paste into a shell.
func ShellWord(word string) string { return shellQuote(word) }
