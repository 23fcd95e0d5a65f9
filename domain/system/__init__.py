"""Fault trees and Petri nets."""
