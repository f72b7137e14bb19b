# Running and testing need only Go. The other targets install their tools into bin/.

BUF           := github.com/bufbuild/buf/cmd/buf@v1.75.0
GOLANGCI_LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
PROTOC_GO     := google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12
PROTOC_GRPC   := google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2

export GOBIN := $(CURDIR)/bin
export PATH  := $(GOBIN):$(PATH)

.PHONY: build test lint lint-proto generate bench

build:
	CGO_ENABLED=0 go build -trimpath -o bin/schedlab ./cmd/schedlab

test:
	go test ./...

lint: bin/golangci-lint
	bin/golangci-lint run ./...
	go vet ./...

lint-proto: bin/buf
	bin/buf lint

generate: bin/buf bin/protoc-gen-go bin/protoc-gen-go-grpc
	bin/buf generate

# Run it with nothing else running. BENCH picks benchmarks by a regular expression.
BENCH ?= .
bench:
	go test ./internal/bench -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 0

bin/buf:
	go install $(BUF)
bin/golangci-lint:
	go install $(GOLANGCI_LINT)
bin/protoc-gen-go:
	go install $(PROTOC_GO)
bin/protoc-gen-go-grpc:
	go install $(PROTOC_GRPC)
