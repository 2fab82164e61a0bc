// Text files that web/CMakeLists.txt gives the bundler.
declare module "licence-of-*" {
  const text: string;
  export default text;
}
