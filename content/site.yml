# yaml-language-server: $schema=../dist/site.schema.json
title: Field Notes
subtitle: Small ideas about programs, each with code that runs
description: Domain modelling, PHP, the shell and conferences. Every example is tested when the site is built.
url: https://example.com
author: Octoproof
timezone: UTC
paginate: 8
bluesky: true
hacker_news: true
exact: true
math: true
diagrams: true
cards: true
playground: true
