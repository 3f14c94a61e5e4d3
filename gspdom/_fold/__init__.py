"""Parse trees and tables joined into a circuit, and the passes over it."""
