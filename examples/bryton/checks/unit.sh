#!/bin/sh
cd .. && exec testwire vitest --format bryton
