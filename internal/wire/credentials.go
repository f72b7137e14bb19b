package wire

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// serverName stands in the certificate in place of a host, so that a coordinator may
// move.
const serverName = "schedlab"

// Credentials are a results folder's secrets. They last across restarts, so that a
// copy of the join file stays good.
type Credentials struct {
	Certificate string `json:"certificate"`
	Key         string `json:"key"`
	Token       string `json:"token"`
}

// LoadCredentials reads a results folder's credentials, and makes them if it has none.
func LoadCredentials(dir string) (Credentials, error) {
	var c Credentials
	path := filepath.Join(dir, "credentials.json")
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if c, err = newCredentials(); err != nil {
			return c, err
		}
		if data, err = json.MarshalIndent(c, "", "  "); err != nil {
			return c, err
		}
		return c, WriteSecret(path, data)
	}
	if err == nil {
		err = json.Unmarshal(data, &c)
	}
	if err == nil {
		_, err = c.keyPair()
	}
	if err == nil && c.Token == "" {
		err = errors.New("it has no token")
	}
	if err != nil {
		return c, fmt.Errorf("cannot use %s: %w; delete it, and new credentials are made", path, err)
	}
	return c, nil
}

func newCredentials() (Credentials, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return Credentials{}, err
	}
	// Valid at any date, because a compute node's clock may be far off.
	template := &x509.Certificate{
		Subject:     pkix.Name{CommonName: serverName},
		DNSNames:    []string{serverName},
		NotBefore:   time.Unix(0, 0),
		NotAfter:    time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC),
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	if err != nil {
		return Credentials{}, err
	}
	private, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		return Credentials{}, err
	}
	return Credentials{
		Certificate: string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})),
		Key:         string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: private})),
		Token:       rand.Text(),
	}, nil
}

func (c Credentials) keyPair() (tls.Certificate, error) {
	return tls.X509KeyPair([]byte(c.Certificate), []byte(c.Key))
}

// Join returns the join file for a coordinator at an address.
func (c Credentials) Join(address string) Join {
	return Join{Address: address, Certificate: c.Certificate, Token: c.Token}
}
