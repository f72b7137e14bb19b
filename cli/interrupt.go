package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

const (
	exitHungUp      = 129
	exitInterrupted = 130
	exitTerminated  = 143
	// shutdownTime is how long a command may take to stop in good order.
	shutdownTime = 15 * time.Second
)

// interruptible returns a context that ends at Ctrl-C, SIGTERM or SIGHUP, with an exitError
// as its cause. A second Ctrl-C ends the process at once.
func interruptible() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		cause := exitError{errors.New("interrupted"), exitInterrupted}
		switch <-signals {
		case syscall.SIGTERM:
			cause = exitError{errors.New("terminated"), exitTerminated}
		case syscall.SIGHUP:
			cause = exitError{errors.New("hung up; to outlast a login, run it under nohup or tmux"), exitHungUp}
		}
		// A login that drops sends several hangups, and takes the reader of our log with it.
		signal.Ignore(syscall.SIGHUP, syscall.SIGPIPE)
		cancel(cause)
		// Schedulers and wrappers may send one signal twice, which is no impatience.
		time.Sleep(250 * time.Millisecond)
		for len(signals) > 0 {
			<-signals
		}
		select {
		case <-signals:
		case <-time.After(shutdownTime):
		}
		os.Exit(cause.status)
	}()
	return ctx
}

// exitOnInterrupt is for commands that have nothing to put in order.
func exitOnInterrupt(ctx context.Context) (stop func() bool) {
	return context.AfterFunc(ctx, func() {
		exit, _ := errors.AsType[exitError](context.Cause(ctx))
		os.Exit(exit.status)
	})
}
