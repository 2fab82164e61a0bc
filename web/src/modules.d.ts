// Text files that web/CMakeLists.txt gives the bundler.
declare module "licence-of-*" {
  const text: string;
  export default text;
}

// web/CMakeLists.txt has the bundler put the project's version here.
declare const VSHAKE_VERSION: string;
