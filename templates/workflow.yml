# Added by dayone-jekyll. Without exports, the Day One steps verify the committed outputs.
name: Publish to GitHub Pages

on:
  push:
    branches: [BRANCH]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency:
  group: pages
  cancel-in-progress: false

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
          cache-dependency-path: LOCK
      - run: npm ci
        working-directory: SITE
      - run: npm run dayone:process
        working-directory: SITE
      - run: npm exec --no -- dayone-jekyll check
        working-directory: SITE
      - uses: actions/configure-pages@v5
      - uses: actions/jekyll-build-pages@v1
        with:
          source: SITE
          destination: ./_site
      - uses: actions/upload-pages-artifact@v3

  deploy:
    needs: build
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
